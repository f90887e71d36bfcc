namespace Instrument.Statistics;

/// <summary>
/// Decides when a growing record has reached a wanted half-width. Stopping at the first estimate below the target would favour
/// the lucky ones, so, as in Stein's two-stage procedure, a near miss only plans the end: at twice the readings, whatever comes between.
/// </summary>
public sealed class TargetRule
{
    private const int FirstLook = 40;
    private const double LookGrowth = 1.1;
    private const double NearMiss = 1.15;
    private const double PlannedGrowth = 2;
    private const double GrowthAfterMiss = 1.4;

    // A shorter record is the likeliest to hide slow noise, so it plans the end only with a wide margin.
    private const int MinToPlan = 150;
    private const double WideMargin = 3;

    // Slow stationary noise looks like wander at first, so giving up takes a long record that has stopped improving.
    private const int MinToGiveUp = 2000;
    private const int FruitlessGrowth = 8;

    // Enough to notice that the noise is no longer the learned one.
    private const int MinLearned = 10;

    private readonly double _target;
    private readonly List<(long N, double HalfWidth, bool Wanders)> _looks = [];
    private double? _plannedEnd;

    /// <summary>A rule for one measurement.</summary>
    /// <param name="halfWidth">The wanted expanded uncertainty.</param>
    public TargetRule(double halfWidth) =>
        _target = halfWidth > 0
            ? halfWidth
            : throw new ArgumentOutOfRangeException(nameof(halfWidth), halfWidth, "The target must be above zero.");

    /// <summary>A rule for a measurement whose noise is known, so that its length is too.</summary>
    /// <param name="halfWidth">The wanted expanded uncertainty.</param>
    /// <param name="options">Those of the analyses that will be judged, with their learned noise if any.</param>
    public TargetRule(double halfWidth, AnalysisOptions options)
        : this(halfWidth)
    {
        options = AnalysisOptions.Checked(options);
        NextLook = options.Noise?.ReadingsFor(halfWidth, options.CoverageProbability) is long needed
            ? Math.Max(needed, MinLearned)
            : FirstLook;
    }

    /// <summary>The number of valid readings at which the next look is due. Later looks do no harm.</summary>
    public long NextLook { get; private set; } = FirstLook;

    /// <summary>Takes the analysis of all the readings so far.</summary>
    public TargetVerdict Judge(Analysis analysis)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        long n = analysis.N + analysis.Cleaning.Outliers;
        double halfWidth = analysis.Interval?.HalfWidth ?? double.PositiveInfinity;

        // A learned interval hardly depends on these readings, so stopping at it favours no lucky ones.
        if (analysis.Noise is not null && n >= MinLearned && halfWidth <= _target)
        {
            return new(TargetState.Reached, null);
        }

        bool isSound = analysis.Noise is null && n >= FirstLook && !FlagWriter.IsShort(analysis);
        if (n >= _plannedEnd)
        {
            if (isSound && halfWidth <= _target)
            {
                return new(TargetState.Reached, null);
            }

            _plannedEnd = n * GrowthAfterMiss;
        }
        else if (_plannedEnd is null && isSound && halfWidth <= (n < MinToPlan ? _target / WideMargin : _target * NearMiss))
        {
            _plannedEnd = n * PlannedGrowth;
        }

        NextLook = Math.Max(FirstLook, (long)Math.Ceiling(_plannedEnd ?? (n * LookGrowth)));
        if (analysis.Noise is not null && halfWidth < NearMiss * _target)
        {
            NextLook = Math.Max(MinLearned, (long)Math.Ceiling(n * Math.Max(Math.Pow(halfWidth / _target, 2), 1.02)));
        }

        _looks.Add((n, halfWidth, Has(analysis, FlagWriter.Flicker) || FlagWriter.IsShort(analysis)));
        string? reason = halfWidth <= _target || n < 2 * MinToPlan ? null : WhyUnreachable(analysis, n, halfWidth);
        return new(reason is null ? TargetState.Measuring : TargetState.Unreachable, reason);
    }

    private static bool Has(Analysis analysis, string code) => analysis.Flags.Any(flag => flag.Code == code);

    private string? WhyUnreachable(Analysis analysis, long n, double halfWidth)
    {
        if (Has(analysis, FlagWriter.Constant))
        {
            return "every reading is the same, so averaging shows nothing; use a finer range";
        }

        if (Has(analysis, FlagWriter.Quantised) && StepBinds(n, halfWidth))
        {
            return "the step between the instrument's codes is too coarse; use a finer range";
        }

        return HasStalled(n, halfWidth) ? "the readings wander, and U has stopped falling; steady the set-up or accept a larger U" : null;
    }

    private bool StepBinds(long n, double halfWidth) =>
        _looks.FindLast(look => look.N <= n / 2) is { N: > 0 } earlier && halfWidth >= 0.99 * earlier.HalfWidth;

    private bool HasStalled(long n, double halfWidth)
    {
        int from = _looks.FindLastIndex(look => look.N <= n / FruitlessGrowth);
        if (n < MinToGiveUp || from < 0)
        {
            return false;
        }

        List<(long N, double HalfWidth, bool Wanders)> recent = _looks[from..];
        return recent.TrueForAll(look => look.HalfWidth > 2 * _target) && halfWidth >= recent[0].HalfWidth
            && recent[^1].Wanders && 2 * recent.Count(look => look.Wanders) > recent.Count;
    }
}

/// <summary>Where a measurement to a target stands.</summary>
/// <param name="State">Whether to go on.</param>
/// <param name="Reason">Why the target cannot be reached and what to do, if so.</param>
public sealed record TargetVerdict(TargetState State, string? Reason);

/// <summary>The states of a measurement to a target.</summary>
public enum TargetState
{
    /// <summary>More readings are needed.</summary>
    Measuring,

    /// <summary>The target holds.</summary>
    Reached,

    /// <summary>The noise floor lies above the target.</summary>
    Unreachable,
}
