namespace Instrument.Statistics;

/// <summary>The earlier name of <see cref="CoverageFactor"/>, for the projects that still call it.</summary>
internal static class StudentLaw
{
    public static double Factor(double p, double nu) => StudentDistribution.Factor(p, nu);
}
