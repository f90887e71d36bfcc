using System.Security.Cryptography;
using System.Text;

namespace Instrument.Storage.Recording;

/// <summary>A channel under one setup. Readings of different series are not to be averaged together.</summary>
/// <param name="Channel">The channel's name.</param>
/// <param name="Unit">Its unit, if known.</param>
/// <param name="Device">The device that feeds it.</param>
/// <param name="Fingerprint">Changes whenever the profile, its settings or the scaling do.</param>
internal sealed record Series(string Channel, string? Unit, string Device, string Fingerprint)
{
    /// <summary>With the fingerprint of a text that holds the whole setup.</summary>
    public static Series Of(string channel, string? unit, string device, string setup) =>
        new(channel, unit, device, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(setup)))[..16]);
}

/// <summary>Where a run of consecutive readings lies.</summary>
/// <param name="Grid">Names one numbering of slots. Readings with the same grid and slot were taken together.</param>
/// <param name="Slot">The first reading's slot; a reading that was lost leaves its slot empty.</param>
/// <param name="Time">When the first reading was taken.</param>
/// <param name="Interval">Seconds between slots, once known.</param>
internal readonly record struct Stamp(long Grid, long Slot, DateTimeOffset Time, double? Interval)
{
    /// <summary>Seconds between these readings' times, where they came in a burst and it is less than the interval.</summary>
    public double? Spacing { get; init; }

    public Stamp After(long slots) =>
        this with { Slot = Slot + slots, Time = Time.AddTicks((long)Math.Round(slots * (Spacing ?? Interval ?? 0) * TimeSpan.TicksPerSecond)) };

    /// <summary>The empty slots from here to a later reading. Between two grids they follow from the times, and there is always one.</summary>
    public long SlotsUntil(Stamp later) =>
        later.Grid == Grid ? Math.Max(0, later.Slot - Slot)
        : (Interval ?? later.Interval) is { } interval ? Math.Max(1, (long)Math.Round((later.Time - Time).TotalSeconds / interval))
        : 1;
}

/// <summary>Whatever a recording holds beside readings.</summary>
internal abstract record Entry(DateTimeOffset Time);

/// <summary>Something that happened.</summary>
/// <param name="Time">When.</param>
/// <param name="Kind">A fixed word for programs, such as gap or note.</param>
/// <param name="Text">What happened, for people.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
/// <param name="Count">How many readings were lost, for a kind that loses some.</param>
internal sealed record StandEvent(DateTimeOffset Time, string Kind, string Text, string? Channel = null, string? Device = null, long? Count = null) : Entry(Time);

/// <summary>A channel's headline figures at one time, for its window and its run.</summary>
internal sealed record StoredResult(
    DateTimeOffset Time, Series Series, long N, double? Mean, double? S, double? NEff, double? HalfWidth, long RunN, double? RunMean, double? RunHalfWidth, string Flags)
    : Entry(Time);

/// <summary>Part of the configuration, in force from its time until the next of the same kind and name.</summary>
/// <param name="Time">When it came into force.</param>
/// <param name="Kind">program (the version), stand (the file's text), or JSON: details, device (identity and settings), budget (type B terms) or null.</param>
/// <param name="Name">The device's or channel's name; empty for the other kinds.</param>
/// <param name="Content">The text.</param>
internal sealed record StoredSetting(DateTimeOffset Time, string Kind, string Name, string Content) : Entry(Time);

/// <summary>A channel's running statistics, with every reading before <paramref name="Next"/> in them.</summary>
internal sealed record StoredRun(DateTimeOffset Time, Series Series, Stamp Next, byte[] State) : Entry(Time);
