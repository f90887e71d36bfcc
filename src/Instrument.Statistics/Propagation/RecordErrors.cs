namespace Instrument.Statistics;

/// <summary>An error that is the same draw for a whole record, such as a gain or an offset.</summary>
/// <param name="Law">Its distribution.</param>
/// <param name="Effect">
/// How far one standard deviation of it moves a reading of this value, with its sign: x => 0.01 * x is a gain error of 1 %.
/// </param>
public sealed record SystematicError(ErrorLaw Law, Func<double, double> Effect);

/// <summary>What may be wrong with the readings of a record.</summary>
public sealed record RecordErrors
{
    /// <summary>The standard deviation of the normal noise in each reading.</summary>
    public double Noise { get; init; }

    /// <summary>The noise's autocorrelation from lag 1 on; empty for white noise.</summary>
    public IReadOnlyList<double> NoiseAcf { get; init; } = [];

    /// <summary>The errors that do not change during the record, independent of each other.</summary>
    public IReadOnlyList<SystematicError> Systematic { get; init; } = [];

    /// <summary>
    /// The noise that is left in a record once its trend, tones and outliers are out, with its autocorrelation to the first zero.
    /// </summary>
    /// <param name="inspection">From <see cref="Analyzer.Inspect"/>.</param>
    public static RecordErrors NoiseOf(Inspection inspection)
    {
        ArgumentNullException.ThrowIfNull(inspection);
        if (inspection.Analysis is not { Mean: double mean, S: > 0 and double s, LagCutoff: long cutoff } analysis)
        {
            return new();
        }

        double[] sums = Autocorrelation.Sums(
            [.. inspection.Cleaned.Select(reading => double.IsNaN(reading) ? 0 : reading - mean)], (int)Math.Max(cutoff, 1) + 1);
        double[] acf = [.. sums.Skip(1).Select(sum => sum / sums[0])];

        RecordErrors errors = new() { Noise = analysis.SA is { } sA && double.IsFinite(sA) ? sA : s };
        if (cutoff > 0)
        {
            return errors with { NoiseAcf = acf };
        }

        // A negative first lag is kept where it is clear, or a difference of neighbours would look too quiet. Alone it cannot pass −1/2.
        return acf[0] < -3 / Math.Sqrt(analysis.N) ? errors with { NoiseAcf = [Math.Max(acf[0], -0.5)] } : errors;
    }

    /// <summary>The standard uncertainty of one reading; NaN for a hole.</summary>
    public double UOf(double reading)
    {
        double u = double.IsFinite(reading) ? Noise : double.NaN;
        foreach (SystematicError error in Systematic)
        {
            u = double.Hypot(u, error.Effect(reading));
        }

        return u;
    }
}
