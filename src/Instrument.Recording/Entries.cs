using System.Text.Json;
using Instrument.Core.Json;
using Instrument.Core.Readings;
using Instrument.Core.Stands;

namespace Instrument.Recording;

/// <summary>Whatever a recording holds beside readings.</summary>
public abstract record Entry(DateTimeOffset Time);

internal sealed record StoredEvent(StandEvent Event) : Entry(Event.Time);

/// <summary>A channel's headline figures at one time, for its window and its run.</summary>
public sealed record StoredResult(
    DateTimeOffset Time,
    Series Series,
    long N,
    double? Mean,
    double? S,
    double? NEff,
    double? HalfWidth,
    long RunN,
    double? RunMean,
    double? RunHalfWidth,
    string Flags) : Entry(Time);

/// <summary>Part of the configuration, in force from its time until the next of the same kind and name.</summary>
/// <param name="Time">When it came into force.</param>
/// <param name="Kind">One of <see cref="SettingKinds"/>.</param>
/// <param name="Name">The device's or channel's name; empty for the other kinds.</param>
/// <param name="Content">The text.</param>
public sealed record StoredSetting(DateTimeOffset Time, string Kind, string Name, string Content) : Entry(Time)
{
    /// <summary>Its checksum no longer fits.</summary>
    public bool IsDamaged { get; init; }

    public static StoredSetting FromJson<T>(DateTimeOffset time, string kind, string name, T content) =>
        new(time, kind, name, JsonSerializer.Serialize(content, JsonStyle.Options));

    public T? Read<T>()
    {
        try
        {
            return IsDamaged
                ? throw new JsonException("Its checksum does not fit.")
                : JsonSerializer.Deserialize<T>(Content, JsonStyle.Options);
        }
        catch (JsonException error)
        {
            throw new DamagedRecordingException($"{Name}: its {Kind} in the recording is damaged. {error.Message}", error);
        }
    }
}

public static class SettingKinds
{
    /// <summary>The version, as text.</summary>
    public const string Program = "program";

    /// <summary>The stand file's text.</summary>
    public const string Stand = "stand";
    public const string Details = "details";
    public const string Device = "device";

    /// <summary>A channel's type B terms, scale and formula.</summary>
    public const string Budget = "budget";
    public const string Null = "null";
}

/// <summary>What becomes of a channel's run at the next start. Only the latest for each channel counts.</summary>
public abstract record RunEntry(DateTimeOffset Time, string Channel) : Entry(Time);

/// <summary>A channel's running statistics, with every reading before <paramref name="Next"/> in them.</summary>
public sealed record RunCheckpoint(DateTimeOffset Time, Series Series, SlotPosition Next, byte[] State) : RunEntry(Time, Series.Channel);

/// <summary>Deletes a channel's checkpoint, so that its run cannot come back.</summary>
public sealed record RunEnded(DateTimeOffset Time, string Channel) : RunEntry(Time, Channel);
