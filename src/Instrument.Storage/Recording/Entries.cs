namespace Instrument.Storage.Recording;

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
