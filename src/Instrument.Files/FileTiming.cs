namespace Instrument.Files;

/// <summary>What a file's time or index column shows about its sampling.</summary>
public sealed record FileTiming
{
    public long Gaps { get; init; }

    /// <summary>Slots that the gaps hold, in full even where <see cref="GapsShortened"/>.</summary>
    public long GapSlots { get; init; }

    /// <summary>The longest gaps take fewer slots in the readings than they really hold.</summary>
    public bool GapsShortened { get; init; }

    /// <summary>Rows with the time of the row before, where a coarse clock does not explain it. They are kept.</summary>
    public long RepeatedStamps { get; init; }

    /// <summary>The clock ticks more slowly than the readings come.</summary>
    public bool CoarseClock { get; init; }

    /// <summary>Places where time steps back, as when a clock is set or a log starts again. The rows keep their order.</summary>
    public long BackwardSteps { get; init; }

    /// <summary>The newest row came first.</summary>
    public bool Reversed { get; init; }

    /// <summary>The rows were in no order, and were sorted by time.</summary>
    public bool Sorted { get; init; }

    /// <summary>More than a tenth of the steps are over 30 % off the interval, which is then only a mean.</summary>
    public bool Uneven { get; init; }

    /// <summary>The standard deviation of the steps outside gaps, as a share of the interval.</summary>
    public double Jitter { get; init; }
}
