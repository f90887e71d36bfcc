namespace Instrument.Statistics;

/// <summary>What a record does slowly: its trend, its steps and warm-up, and the noise that decides its mean.</summary>
internal sealed class SlowAnalysis
{
    // Real instruments wander by about their own noise, so a trend that does not dwarf the noise needs stronger evidence.
    private const double LargeTrendSignificance = 0.005;
    private const double SmallTrendSignificance = 2e-4;
    private const double DriftSignificance = 0.02;

    private readonly double _slope;
    private readonly NoiseModel? _noiseAboutTrend;

    /// <summary>Chooses the trend's degree and leaves the record refitted with it.</summary>
    public SlowAnalysis(ReadOnlySpan<double> readings, CleanedRecord record, int? forcedDegree)
    {
        Record = record;
        Binned = new SlowRecord(record);
        Transient = (record.Jumps.Count > 1 ? null : TransientSearch.Find(Binned)) ?? Staircase.Of(readings, record);
        int highest = Math.Clamp((Binned.Bins.Coefficients - Binned.Touched.Count - 2) / 4, 0, 3);
        int found = 0;
        if (highest > 0 && Vectors.SumOfSquares(Binned.Coefficients) > 0)
        {
            BandRegression regression = new(Binned.Coefficients, [.. Binned.TrendColumns.Take(highest)], Binned.Touched);
            double slopeP = regression.PValue(0);
            double significance = DominatesNoise(record) ? LargeTrendSignificance : SmallTrendSignificance;
            found = highest;
            while (found > 0 && (found == 1 ? slopeP : regression.PValue(found - 1)) > significance / (found * found))
            {
                found--;
            }

            Drifts = Transient is null && (found > 0 || slopeP < DriftSignificance);
        }

        // A polynomial through a step or a warm-up would hide it and shrink U.
        int degree = Math.Min(forcedDegree ?? (Transient is null ? found : 0), Math.Max(record.Count - 2, 0));
        if (degree != record.Model.Degree)
        {
            record.Model.Degree = degree;
            record.Refit(readings);
        }

        Bins left = new(record.Residual, record.Used, record.Count);
        Noise = NoiseModel.Fit(left.Transform(left.Sums), new HashSet<int>([.. Binned.Touched, .. Enumerable.Range(0, degree)]));
        (_slope, _noiseAboutTrend) = FitSlope();
        Drift = (degree > 0 || (Drifts && Noise is not null)) && Slope(0.95) is { } slope ? new(slope.Rate, slope.StandardUncertainty)
            : null;
    }

    public CleanedRecord Record { get; }

    public SlowRecord Binned { get; }

    public Transient? Transient { get; }

    /// <summary>Whether the readings drift, be the drift removed or not.</summary>
    public bool Drifts { get; }

    /// <summary>Per slot.</summary>
    public Drift? Drift { get; }

    public NoiseModel? Noise { get; }

    /// <summary>Whether the noise is likely 1/f or a random walk. White noise passes for that in about 2 % of records.</summary>
    public bool Wanders => Transient is null && Noise is { WanderProbability: >= 0.42 };

    public Interval? Interval(double p) => Noise?.IntervalOfMean(p, Record.Count / Record.Model.LevelInflation);

    /// <summary>The mean slot of the readings.</summary>
    public double MeanTime => Vectors.Dot(Binned.Bins.Times, Binned.Bins.Counts) / Binned.Bins.Total;

    /// <summary>Per slot, significant or not. Null where nothing is left to judge it by.</summary>
    public SlopeEstimate? Slope(double p)
    {
        if (Record.Count < 3 || !double.IsFinite(_slope))
        {
            return null;
        }

        if (_noiseAboutTrend is null)
        {
            double rounding = Record.Model.Rounding / Record.Slots;
            return Binned.Bins.Coefficients > Binned.Touched.Count + 1 || Record.Model.Degree > 0
                ? new(_slope, rounding, 2 * rounding)
                : null;
        }

        Interval error = _noiseAboutTrend.IntervalOf(TrendWeights(1), p);
        return new(_slope, error.U / Record.Model.HalfSpan, error.HalfWidth / Record.Model.HalfSpan);
    }

    /// <summary>The expanded uncertainty of the trend at the record's end, apart from that of the mean.</summary>
    public double HalfWidthOfTrendAtEnd(double p) =>
        _noiseAboutTrend?.IntervalOf(TrendWeights(Math.Max(Record.Model.Degree, 1)), p).HalfWidth ?? 0;

    /// <summary>What each cosine coefficient adds to the sum of the polynomials' coefficients. Each polynomial is 1 at the end.</summary>
    private double[] TrendWeights(int degree)
    {
        double[] weights = new double[Binned.Coefficients.Length];
        foreach (double[] column in Binned.TrendColumns.Take(degree))
        {
            Vectors.MultiplyAdd(column, 1 / Math.Max(Vectors.SumOfSquares(column), 1e-12), weights, weights);
        }

        return weights;
    }

    private bool DominatesNoise(CleanedRecord record)
    {
        double[] explained =
            [.. Binned.TrendColumns.Select(column => Math.Pow(Vectors.Dot(column, Binned.Coefficients), 2) / Vectors.SumOfSquares(column))];
        double trend = explained[0] + explained[1] + explained[2];
        return trend > 2 * (Vectors.SumOfSquares(record.Residual) - (record.Model.Degree == 0 ? trend : 0));
    }

    private (double Slope, NoiseModel? Noise) FitSlope()
    {
        if (Record.Model.Degree > 0)
        {
            return (Record.Model.Slope, Noise);
        }

        double[] column = Binned.TrendColumns[0];
        double slope = Vectors.Dot(column, Binned.Coefficients) / Vectors.SumOfSquares(column);
        double[] left = new double[column.Length];
        Vectors.MultiplyAdd(column, -slope, Binned.Coefficients, left);
        return (slope / Record.Model.HalfSpan, NoiseModel.Fit(left, new HashSet<int>([.. Binned.Touched, 0])));
    }
}
