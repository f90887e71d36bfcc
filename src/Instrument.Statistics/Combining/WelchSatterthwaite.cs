namespace Instrument.Statistics;

/// <summary>The effective degrees of freedom of a sum of independent terms (JCGM 100, equation G.2b).</summary>
public static class WelchSatterthwaite
{
    /// <summary>The combined standard uncertainty and its degrees of freedom, which are infinite if no term's are finite.</summary>
    /// <param name="terms">Each term's contribution to the standard uncertainty, and its degrees of freedom.</param>
    public static (double U, double Nu) Combine(IReadOnlyList<(double U, double Nu)> terms)
    {
        // As ratios, so that fourth powers of very small or large quantities stay in range.
        double u = terms.Aggregate(0.0, (sum, term) => double.Hypot(sum, term.U));
        return (u, u == 0 ? double.PositiveInfinity : 1 / terms.Sum(term => Math.Pow(term.U / u, 4) / term.Nu));
    }
}
