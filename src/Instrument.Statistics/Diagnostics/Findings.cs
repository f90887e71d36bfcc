namespace Instrument.Statistics;

/// <summary>What was measured about a record or a run, before it is put into a result.</summary>
/// <param name="Count">Readings used.</param>
/// <param name="Slots">The time slots that they span.</param>
/// <param name="Mean">Their cleaned mean.</param>
/// <param name="Sums">Null where no noise is left to correlate.</param>
/// <param name="Acf">The first lags.</param>
/// <param name="Slow">The slow behaviour, of the readings or of their block means.</param>
internal sealed record Findings(long Count, long Slots, double Mean, FirstZero? Sums, double[]? Acf, SlowAnalysis Slow)
{
    /// <summary>Readings to each value that <see cref="Slow"/> saw.</summary>
    public long Block { get; init; } = 1;

    /// <summary>The slot at which <see cref="Slow"/> begins.</summary>
    public long Start { get; init; }

    /// <summary>A run whose drift within one block buries the noise has block means to go on, but no autocorrelation.</summary>
    public bool IsDriftDominated { get; init; }

    public long Outliers { get; init; }

    public double? OutlierLimit { get; init; }

    public IReadOnlyList<Tone> Tones { get; init; } = [];

    /// <summary>The step between codes, where it is known.</summary>
    public double? Step { get; init; }

    /// <summary>The highest reading used less the lowest.</summary>
    public double Range { get; init; }

    public Distribution? Distribution { get; init; }

    public SettledAnalysis? Settled { get; init; }

    /// <summary>What came off the readings before <see cref="Slow"/> saw them.</summary>
    public double Origin { get; init; }

    /// <summary>Of the readings as they came.</summary>
    public Extremes Extremes { get; init; }

    /// <summary>The readings differ by so little that the squares of their differences are lost.</summary>
    public bool IsOutOfRange => Range is > 0 and < Readings.MinRange;

    /// <summary>Null where the step between codes does not matter.</summary>
    public Dither? Dither => Dither.Of(this);
}
