namespace Instrument.Statistics;

/// <summary>An analysis with everything needed to draw it. The lists of readings have one entry for each reading given.</summary>
/// <param name="Analysis">The result.</param>
/// <param name="Cleaned">The readings less trend and tones; NaN for a hole or an outlier.</param>
/// <param name="Trend">The fitted level and trend, without tones.</param>
/// <param name="Outliers">The indices of the readings left out.</param>
/// <param name="Curves">The curves.</param>
public sealed record Inspection(
    Analysis Analysis, IReadOnlyList<double> Cleaned, IReadOnlyList<double> Trend, IReadOnlyList<int> Outliers, Curves Curves);
