using Instrument.Core;
using Instrument.Core.Readings;

namespace Instrument.Recording;

/// <summary>Whatever a recording holds beside readings.</summary>
internal abstract record Entry(DateTimeOffset Time);

internal sealed record StoredEvent(StandEvent Event) : Entry(Event.Time);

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
internal sealed record StoredRun(DateTimeOffset Time, Series Series, SlotPosition Next, byte[] State) : Entry(Time);
