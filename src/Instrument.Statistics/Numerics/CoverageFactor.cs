namespace Instrument.Statistics;

/// <summary>The factor from a standard uncertainty to an expanded one.</summary>
public static class CoverageFactor
{
    /// <summary>Student's two-sided t_p(ν), as in JCGM 100, table G.2.</summary>
    /// <param name="p">The coverage probability, above 0 and below 1.</param>
    /// <param name="nu">The degrees of freedom, above 0 and not necessarily whole. Infinity gives the normal distribution's factor.</param>
    public static double Student(double p, double nu)
    {
        CheckProbability(p);
        if (!(nu > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(nu), nu, "The degrees of freedom must be above zero.");
        }

        return StudentDistribution.Factor(p, nu);
    }

    internal static void CheckProbability(double p)
    {
        if (p is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "The coverage probability must lie between 0 and 1.");
        }
    }
}
