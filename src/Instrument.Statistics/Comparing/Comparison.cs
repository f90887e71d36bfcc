namespace Instrument.Statistics;

/// <summary>Whether B differs from A.</summary>
/// <param name="A">The mean of A.</param>
/// <param name="B">The mean of B.</param>
/// <param name="Difference">
/// B − A. With alternating readings, drift is taken out of it, so it need not equal the difference of the means.
/// </param>
public sealed record Comparison(double A, double B, Estimate Difference)
{
    /// <summary>The difference over its expanded uncertainty.</summary>
    public double En => Difference.Value == 0 ? 0 : Difference.Value / Difference.HalfWidth;

    /// <summary>Whether the interval leaves out zero. If not, they may still differ by as much as it allows.</summary>
    public bool Differs => Math.Abs(En) > 1;

    /// <summary>For alternating readings, (A + B)/2: the offset of a polarity reversal, whose value is half the difference.</summary>
    public Estimate? Offset { get; init; }

    /// <summary>For alternating readings, how many times the label changed.</summary>
    public int Changes { get; init; }

    /// <summary>For alternating readings, how many were left out after each change because they were still settling.</summary>
    public int Settling { get; init; }

    /// <summary>What a user should know before relying on the result.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>Compares two independent results.</summary>
    /// <param name="a">The first.</param>
    /// <param name="b">The second.</param>
    /// <param name="p">The coverage probability of both.</param>
    public static Comparison Of(Estimate a, Estimate b, double p = 0.95)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        double u = double.Hypot(a.StandardUncertainty, b.StandardUncertainty);
        return new(a.Value, b.Value, Estimate.Of(b.Value - a.Value, u, double.Hypot(a.HalfWidth, b.HalfWidth), p));
    }

    /// <summary>Compares readings that alternate between A and B, in any pattern. Drift and slow noise cancel.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="isB">For each reading, whether it is of B; null for one that is of neither.</param>
    /// <param name="options">Its coverage probability, resolution and removal of outliers apply. Null for the defaults.</param>
    /// <exception cref="FitException">The readings are too few, or have no scatter.</exception>
    public static Comparison OfAlternating(ReadOnlySpan<double> readings, IReadOnlyList<bool?> isB, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(isB);
        ArgumentOutOfRangeException.ThrowIfNotEqual(isB.Count, readings.Length);
        return new Alternation(readings, isB, AnalysisOptions.Checked(options)).Compare();
    }
}
