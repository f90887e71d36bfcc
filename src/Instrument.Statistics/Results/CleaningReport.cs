namespace Instrument.Statistics;

/// <summary>What was taken out of the readings, each part a result of its own.</summary>
public sealed record CleaningReport
{
    /// <summary>How many readings were left out as gross.</summary>
    public long Outliers { get; init; }

    /// <summary>How far from the fit a reading had to lie to be left out, in the readings' unit.</summary>
    public double? OutlierLimit { get; init; }

    /// <summary>The degree of the polynomial removed; 0 for none.</summary>
    public int TrendDegree { get; init; }

    /// <summary>The record's average slope, where a trend was removed or a drift is flagged.</summary>
    public Drift? Drift { get; init; }

    /// <summary>The periodic components removed.</summary>
    public IReadOnlyList<Tone> Tones { get; init; } = [];
}

/// <summary>A slope, per second, or per reading where the sample interval is unknown.</summary>
/// <param name="Rate">The slope.</param>
/// <param name="URate">Its standard uncertainty, with the autocorrelation allowed for.</param>
public sealed record Drift(double Rate, double URate);

/// <summary>A periodic component, amplitude · cos(2π · frequency · t + phase), with t = 0 at the first reading.</summary>
/// <param name="Frequency">In Hz, or cycles per reading where the sample interval is unknown.</param>
/// <param name="UFrequency">Its standard uncertainty; null for a frequency that was given.</param>
/// <param name="Amplitude">The peak value.</param>
/// <param name="UAmplitude">Its standard uncertainty.</param>
/// <param name="Phase">In radians.</param>
/// <param name="UPhase">Its standard uncertainty.</param>
/// <param name="Mains">The mains frequency or harmonic, in Hz, that appears at this frequency when sampled, if any.</param>
public sealed record Tone(
    double Frequency, double? UFrequency, double Amplitude, double UAmplitude, double Phase, double UPhase, double? Mains);
