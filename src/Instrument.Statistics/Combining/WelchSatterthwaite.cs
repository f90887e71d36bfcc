namespace Instrument.Statistics;

/// <summary>JCGM 100, equation G.2b, for independent terms.</summary>
internal static class WelchSatterthwaite
{
    public static (double U, double Nu) Combine(IReadOnlyList<(double U, double Nu)> terms)
    {
        // As ratios, so that fourth powers of very small or large quantities stay in range.
        double u = terms.Aggregate(0.0, (sum, term) => double.Hypot(sum, term.U));
        return (u, u == 0 ? double.PositiveInfinity : 1 / terms.Sum(term => Math.Pow(term.U / u, 4) / term.Nu));
    }
}
