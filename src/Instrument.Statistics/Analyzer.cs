namespace Instrument.Statistics;

/// <summary>The mean of a record of regularly sampled readings, with a type A uncertainty that allows for their autocorrelation.</summary>
public static class Analyzer
{
    /// <summary>Cleans the readings and estimates their mean. NaN marks a hole: the readings after it keep their place in time.</summary>
    /// <param name="readings">In time order. They are not altered.</param>
    /// <param name="options">Null for the defaults.</param>
    public static Analysis Analyze(ReadOnlySpan<double> readings, AnalysisOptions? options = null) =>
        RecordAnalysis.Of(readings, AnalysisOptions.Checked(options)).Result;

    /// <summary>The same result as <see cref="Analyze"/>, with the cleaned readings and the curves that explain it.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="options">Null for the defaults.</param>
    public static Inspection Inspect(ReadOnlySpan<double> readings, AnalysisOptions? options = null) =>
        RecordAnalysis.Of(readings, AnalysisOptions.Checked(options)).Inspect(readings);
}
