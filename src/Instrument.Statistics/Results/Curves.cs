namespace Instrument.Statistics;

/// <summary>What is worth plotting about the cleaned readings, each curve of a few hundred points at most.</summary>
/// <param name="Acf">The autocorrelation, to well past its cut-off.</param>
/// <param name="Spectrum">The noise spectrum, with any tones still in it.</param>
/// <param name="Allan">The Allan deviation at octave steps, which is also how the uncertainty of a mean falls with averaging time.</param>
/// <param name="Histogram">The readings' distribution; empty for a running analysis.</param>
public sealed record Curves(
    IReadOnlyList<AcfPoint> Acf,
    IReadOnlyList<SpectrumPoint> Spectrum,
    IReadOnlyList<AllanPoint> Allan,
    IReadOnlyList<HistogramBin> Histogram)
{
    /// <summary>The expanded uncertainty of a mean against its averaging time, beside the naive 1/√n line.</summary>
    public IReadOnlyList<AveragingPoint> Averaging { get; init; } = [];
}

/// <summary>The autocorrelation at one lag.</summary>
/// <param name="Lag">In readings.</param>
/// <param name="R">The autocorrelation.</param>
/// <param name="NoiseLimit">What chance alone stays within 95 % of the time, were there no correlation from this lag on.</param>
public sealed record AcfPoint(long Lag, double R, double NoiseLimit);

/// <summary>The one-sided noise density in one band.</summary>
/// <param name="Frequency">In Hz, or cycles per reading.</param>
/// <param name="Density">In the readings' unit per √Hz, or per √(cycle per reading).</param>
public sealed record SpectrumPoint(double Frequency, double Density);

/// <summary>The Allan deviation at one averaging time, with 68.3 % confidence limits.</summary>
/// <param name="Tau">The averaging time in seconds, or readings.</param>
/// <param name="Deviation">The plain estimate.</param>
/// <param name="Low">Its lower limit.</param>
/// <param name="High">Its upper limit.</param>
/// <param name="Overlapping">The overlapping estimate.</param>
/// <param name="OverlappingLow">Its lower limit.</param>
/// <param name="OverlappingHigh">Its upper limit.</param>
public sealed record AllanPoint(
    double Tau, double Deviation, double Low, double High, double Overlapping, double OverlappingLow, double OverlappingHigh);

/// <summary>One bar of a histogram.</summary>
/// <param name="From">Its lower edge.</param>
/// <param name="To">Its upper edge.</param>
/// <param name="Count">The readings in it.</param>
/// <param name="Expected">How many the fitted distribution puts there.</param>
public sealed record HistogramBin(double From, double To, long Count, double Expected);

/// <summary>What averaging for one length of time achieves.</summary>
/// <param name="Time">In seconds, or readings.</param>
/// <param name="HalfWidth">The expanded uncertainty of such a mean, from the Allan deviation.</param>
/// <param name="Naive">What s/√n would promise.</param>
public sealed record AveragingPoint(double Time, double HalfWidth, double Naive);
