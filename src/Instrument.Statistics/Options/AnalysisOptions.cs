namespace Instrument.Statistics;

/// <summary>How readings are cleaned and which interval is stated. The defaults need no tuning.</summary>
public sealed record AnalysisOptions
{
    /// <summary>The least <see cref="OutlierLimit"/>. A lower one would cut into the noise itself.</summary>
    public const double MinOutlierLimit = 2;

    /// <summary>Removes nothing: no outlier, trend or tone.</summary>
    public static AnalysisOptions NoCleaning { get; } = new() { RemoveOutliers = false, TrendDegree = 0, FindTones = false };

    /// <summary>Seconds between readings. Without it, times are in readings and frequencies in cycles per reading.</summary>
    public double? SampleInterval { get; init; }

    /// <summary>The readings' unit, used only in the text of flags.</summary>
    public string? Unit { get; init; }

    /// <summary>Writes an amount and <see cref="Unit"/> in the text of flags; null for two plain digits.</summary>
    public Func<double, string?, string>? WriteAmount { get; init; }

    /// <summary>The probability with which the interval holds the true mean, above 0 and below 1.</summary>
    public double CoverageProbability { get; init; } = 0.95;

    /// <summary>The estimator behind <see cref="Analysis.Interval"/>.</summary>
    public IntervalMethod Method { get; init; } = IntervalMethod.Calibrated;

    /// <summary>An autocorrelation known beforehand. It overrides <see cref="Method"/>.</summary>
    public KnownAcf? KnownAcf { get; init; }

    /// <summary>A noise learned from a long record. It overrides the two above, which apply if the readings do not fit it.</summary>
    public LearnedNoise? Noise { get; init; }

    /// <summary>Whether the midrange is offered for uniform readings. Its interval holds only if that law is known to be exact.</summary>
    public bool OfferMidrange { get; init; }

    /// <summary>Whether gross readings are left out.</summary>
    public bool RemoveOutliers { get; init; } = true;

    /// <summary>A fixed outlier limit in robust standard deviations, or null for one that grows with n.</summary>
    public double? OutlierLimit { get; init; }

    /// <summary>The degree of the polynomial to remove, 0 to 3, or null to find it.</summary>
    public int? TrendDegree { get; init; }

    /// <summary>Whether periodic components are searched for.</summary>
    public bool FindTones { get; init; } = true;

    /// <summary>
    /// Frequencies that are removed in any case, in Hz (or cycles per reading); those above half the rate are aliased first.
    /// </summary>
    public IReadOnlyList<double> FixedTones { get; init; } = [];

    /// <summary>The step between the instrument's codes, or null to infer it from the readings.</summary>
    public double? Resolution { get; init; }

    /// <summary>A wanted half-width, for <see cref="Advice.TimeToTarget"/>.</summary>
    public double? TargetHalfWidth { get; init; }

    /// <summary>Whether <see cref="TargetHalfWidth"/> is a fraction of the mean.</summary>
    public bool TargetIsRelative { get; init; }

    internal static AnalysisOptions Checked(AnalysisOptions? options)
    {
        options ??= new();
        static bool IsPositive(double? value) => value is null or (> 0 and < double.PositiveInfinity);
        string? problem = options switch
        {
            { CoverageProbability: not (> 0 and < 1) } => "The coverage probability must lie between 0 and 1.",
            { TrendDegree: < 0 or > 3 } => "The trend's degree must be 0 to 3.",
            { OutlierLimit: not (null or >= MinOutlierLimit) } =>
                $"The outlier limit must be at least {MinOutlierLimit} standard deviations.",
            _ when !IsPositive(options.SampleInterval) => "The sample interval must be above zero.",
            _ when !IsPositive(options.Resolution) => "The resolution must be above zero.",
            _ when !IsPositive(options.TargetHalfWidth) => "The target must be above zero.",
            _ when !options.FixedTones.All(tone => IsPositive(tone)) => "A tone's frequency must be above zero.",
            _ => null,
        };
        return problem is null ? options : throw new ArgumentOutOfRangeException(nameof(options), problem);
    }
}
