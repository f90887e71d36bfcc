namespace Instrument.Statistics;

/// <summary>The means of inputs that were read together, and their type A errors as one group. A single input is a group too.</summary>
public sealed class SimultaneousReadings
{
    private readonly int[] _inputs;
    private readonly double[][] _records;

    /// <summary>Evaluates the readings. A set in which any input's reading is NaN is left out whole.</summary>
    /// <param name="inputs">Each input's place among the model's.</param>
    /// <param name="records">Each input's readings in time order, all of one length.</param>
    /// <param name="areIndependent">True for the classical s/√n with ν = n − 1 and no cleaning; false to allow for autocorrelation.</param>
    /// <param name="p">The coverage probability at which autocorrelated readings get their degrees of freedom.</param>
    /// <exception cref="ArgumentException">The lengths differ, or fewer than two sets are whole.</exception>
    public SimultaneousReadings(IReadOnlyList<int> inputs, IReadOnlyList<double[]> records, bool areIndependent, double p = 0.95)
    {
        ArgumentNullException.ThrowIfNull(records);
        _inputs = [.. inputs];
        bool[] whole = records.Count > 0 && records.Count == _inputs.Length && records.All(record => record.Length == records[0].Length)
            ? [.. records[0].Select((_, set) => records.All(record => double.IsFinite(record[set])))]
            : throw new ArgumentException("Each input needs a record, and all of one length.", nameof(records));
        Count = whole.Count(isWhole => isWhole) is >= 2 and var count
            ? count
            : throw new ArgumentException("At least two whole sets of readings are needed.", nameof(records));
        _records = [.. records.Select(record => record.Select((reading, set) => whole[set] ? reading : double.NaN).ToArray())];
        Options = areIndependent ? null : new AnalysisOptions { CoverageProbability = p };

        Inspection[] seen = Options is null ? [] : [.. _records.Select(record => Analyzer.Inspect(record, Options))];
        Analyses = Options is null ? [.. _records.Select(Classical)] : [.. seen.Select((one, i) => OrClassical(one.Analysis, _records[i]))];
        double[][] correlation = Options is null
            ? MeanCorrelation.Matrix(_records, 1)
            : MeanCorrelation.Matrix([.. seen.Select(one => one.Cleaned.ToArray())], Analyses.Max(MeanCorrelation.Span));
        Errors = new([.. Analyses.Select((analysis, i) => Term(i, analysis.Interval?.U ?? 0, analysis))], correlation);
    }

    /// <summary>The number of whole sets.</summary>
    public int Count { get; }

    /// <summary>Each input's own result.</summary>
    public IReadOnlyList<Analysis> Analyses { get; }

    /// <summary>The errors of the means, each judged from its own readings.</summary>
    public ErrorGroup Errors { get; }

    private AnalysisOptions? Options { get; }

    /// <summary>
    /// The means and errors to use in a model with these sensitivities. Noise that the inputs share can cancel in it only if it is judged
    /// once, so autocorrelated readings are reduced to the model's own first-order record, and means and errors are made to agree with
    /// that.
    /// </summary>
    /// <param name="sensitivities">For every input of the model.</param>
    /// <returns>Also the flags that the reduced record raises.</returns>
    public (IReadOnlyList<double> Means, ErrorGroup Errors, IReadOnlyList<Flag> Flags) For(IReadOnlyList<double> sensitivities)
    {
        double[] means = [.. Analyses.Select(analysis => analysis.Mean!.Value)];
        double[] weights = Errors.Weights([.. sensitivities]);
        if (Options is null || _inputs.Length == 1 || !weights.All(double.IsFinite) || weights.All(weight => weight == 0))
        {
            return (means, Errors, [.. Analyses.SelectMany(analysis => analysis.Flags)]);
        }

        double[] record =
        [
            .. _records[0].Select((_, set) =>
                _records.Select((one, i) => weights[i] == 0 ? 0 * one[set] : sensitivities[_inputs[i]] * (one[set] - means[i])).Sum()),
        ];
        Analysis reduced = OrClassical(Analyzer.Analyze(record, Options), record);
        double u = reduced.Interval?.U ?? 0;
        double spread = Errors.Spread(weights);

        // In units of each input's u: how its error goes with the model's. Where they cancel to nothing, the change is simply shared out.
        bool cancels = spread < 1e-6 * weights.Max(Math.Abs);
        double[] along =
        [
            .. weights.Select(
                (weight, i) => cancels ? weight / weights.Sum(one => one * one) : Errors.CovarianceWithSum(i, weights) / spread / spread),
        ];
        double change = (u * u) - (cancels ? 0 : spread * spread);
        double Covariance(int i, int j) => Errors.Correlation[i][j] + (change * (along[i] * along[j]));
        double[] scale = [.. along.Select((_, i) => Covariance(i, i) > 1e-6 ? Math.Sqrt(Covariance(i, i)) : 0)];
        double Correlation(int i, int j) => scale[i] * scale[j] == 0 ? 0 : Math.Clamp(Covariance(i, j) / (scale[i] * scale[j]), -1, 1);
        double[][] correlation = [.. scale.Select((_, i) => scale.Select((_, j) => i == j ? 1 : Correlation(i, j)).ToArray())];
        return (
            [.. means.Select((mean, i) => mean + (along[i] * Errors.Terms[i].U * reduced.Mean!.Value))],
            new ErrorGroup([.. scale.Select((factor, i) => Term(i, factor * Errors.Terms[i].U, reduced))], correlation),
            reduced.Flags);
    }

    private static Analysis Classical(double[] record)
    {
        double[] valid = [.. record.Where(double.IsFinite)];
        double shift = valid.Average(reading => reading - valid[0]);
        double s = Math.Sqrt(valid.Sum(reading => Math.Pow(reading - valid[0] - shift, 2)) / (valid.Length - 1));
        double u = s / Math.Sqrt(valid.Length);
        double k = StudentDistribution.Factor(0.95, valid.Length - 1);
        return new()
        {
            N = valid.Length,
            Mean = valid[0] + shift,
            S = s,
            UNaive = u,
            Interval = new("independent", 0.95, u, k, k * u, valid.Length - 1),
        };
    }

    // Readings too few for an interval of the analysis's own still vary, and that must not count as nothing.
    private static Analysis OrClassical(Analysis analysis, double[] record) =>
        analysis.Interval is null && analysis.S != 0 ? Classical(record) with { Flags = analysis.Flags } : analysis;

    private ErrorTerm Term(int member, double u, Analysis analysis) =>
        new(_inputs[member], u, ErrorLaw.Normal, analysis.Interval?.Nu ?? double.PositiveInfinity);
}
