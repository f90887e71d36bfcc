using System.Text.Json;
using System.Text.Json.Serialization;

namespace Instrument.Core.Stands;

/// <summary>The kind of a <see cref="StandEvent"/>. It is no enum, since a recording may hold kinds that this version lacks.</summary>
/// <param name="Name">The word in JSON and in the recording.</param>
[JsonConverter(typeof(EventKindConverter))]
public readonly record struct EventKind(string Name)
{
    public static EventKind Start { get; } = new("start");

    public static EventKind Stop { get; } = new("stop");

    public static EventKind Device { get; } = new("device");

    public static EventKind Gap { get; } = new("gap");

    public static EventKind Alarm { get; } = new("alarm");

    public static EventKind AlarmCleared { get; } = new("alarm-cleared");

    /// <summary>A new run has begun.</summary>
    public static EventKind Reset { get; } = new("reset");

    public static EventKind Null { get; } = new("null");

    public static EventKind Note { get; } = new("note");

    public static EventKind Configuration { get; } = new("configuration");

    public static EventKind Clock { get; } = new("clock");

    public static EventKind Recording { get; } = new("recording");

    public static EventKind Broker { get; } = new("broker");

    public static EventKind Notification { get; } = new("notification");

    public override string ToString() => Name;
}

internal sealed class EventKindConverter : JsonConverter<EventKind>
{
    public override EventKind Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(reader.GetString() ?? "");

    public override void Write(Utf8JsonWriter writer, EventKind value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Name);
}
