using MathNet.Numerics.Distributions;

namespace Instrument.Statistics;

/// <summary>
/// How far noise lets a mean see between an instrument's codes. Normal noise of σ leaves a bias of up to (q/π)·exp(−2π²σ²/q²).
/// Two codes fit any small σ, so only the readings in a third one tell σ, and it is taken at the low end of what they allow.
/// </summary>
/// <param name="Step">The step q between codes.</param>
/// <param name="Sigma">The noise before quantisation, in steps; 0 if the readings do not show any.</param>
/// <param name="Offset">The mean's distance from the nearest code, in steps; null where it is not known.</param>
internal sealed record Dither(double Step, double Sigma, double? Offset)
{
    // Beyond this spread, in steps, the bias is below a millionth of a step.
    private const double Ample = 0.9;

    /// <summary>Null where the codes do not matter.</summary>
    public static Dither? Of(Findings findings)
    {
        double s = findings.Sums?.S ?? 0;
        if (findings.Step is not double step || findings.Count < 6 || findings.IsOutOfRange
            || (findings.Range > 2.01 * step && (findings.IsDriftDominated || s > Ample * step)))
        {
            return null;
        }

        // What a fit leaves of the codes lies on no grid, and neither do readings that are finer than their stated resolution.
        double codes = findings.Range / step;
        bool isOnGrid = Math.Abs(codes - Math.Round(codes)) < 0.02 && findings.Tones.Count == 0 && findings.Slow.Record.Model.Degree == 0;
        double fromCode = Math.Abs(Math.IEEERemainder((findings.Mean - findings.Extremes.Low) / step, 1));
        double? offset = isOnGrid && double.IsFinite(fromCode) ? fromCode : null;
        double mean = offset ?? 0.5;

        // The variance beyond that of two codes is twice the share of readings in a third.
        double excess = (Math.Pow(s / step, 2) * (findings.Count - 1) / findings.Count) - (mean * (1 - mean));
        if (codes < 1.98 || excess * findings.Count / 2 < 1.9)
        {
            return new(step, 0, offset);
        }

        double low = excess * Math.Exp(-1.5 / Math.Sqrt(excess * findings.Sums!.NEff / 2));
        return new(step, Solve(sigma => Moments(LevelOf(mean, sigma), sigma).Variance - (mean * (1 - mean)) - low, 0.02, 1.5), offset);
    }

    /// <summary>The interval with the bias allowed for, and at least q/√12 where nothing dithers the codes.</summary>
    public Interval Bound(Interval? interval, double p)
    {
        if (Sigma == 0 || interval is null)
        {
            return AtLeastOneStep(interval, Step, p);
        }

        // The mean is drawn towards the nearest code, so the level can lie further from it than the interval's far end.
        double reach = interval.HalfWidth / Step;
        double bias = Offset is double offset
            ? Math.Max(LevelOf(Math.Min(offset + reach, 0.5), Sigma) - Math.Min(offset + reach, 0.5), 0)
            : Math.Exp(-2 * Math.Pow(Math.PI * Sigma, 2)) / Math.PI;
        return interval.WidenedTo(interval.HalfWidth + (bias * Step));
    }

    public static Interval AtLeastOneStep(Interval? interval, double step, double p)
    {
        double u = step / Math.Sqrt(12);
        if (interval?.U >= u)
        {
            return interval;
        }

        double halfWidth = Math.Max(StudentDistribution.NormalFactor(p) * u, interval?.HalfWidth ?? 0);
        return new(interval?.Method ?? "resolution", p, u, halfWidth / u, halfWidth, null);
    }

    private static double LevelOf(double mean, double sigma) => Solve(level => Moments(level, sigma).Mean - mean, 0, 0.5);

    private static (double Mean, double Variance) Moments(double level, double sigma)
    {
        (double mean, double squares) = (0, 0);
        for (int code = 1; code < 1.5 + (6 * sigma); code++)
        {
            double above = Normal.CDF(0, sigma, level - code + 0.5);
            double below = Normal.CDF(0, sigma, -level - code + 0.5);
            mean += above - below;
            squares += ((2 * code) - 1) * (above + below);
        }

        return (mean, squares - (mean * mean));
    }

    /// <summary>Bisection of a rising function; the nearer end if it has no root.</summary>
    private static double Solve(Func<double, double> rising, double low, double high)
    {
        for (int i = 0; i < 20; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
