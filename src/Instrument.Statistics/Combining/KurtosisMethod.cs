namespace Instrument.Statistics;

/// <summary>The coverage factor at p = 0.95 from the result's excess kurtosis (Zakharov, Neyezhmakov and Botsiura, 2021).</summary>
internal static class KurtosisMethod
{
    public static KurtosisResult Of(IReadOnlyList<ErrorGroup> groups, double[] sensitivities)
    {
        (double U, double Eta)[] terms = [.. groups.Select(group => AsOneTerm(group, sensitivities))];
        double u = terms.Aggregate(0.0, (sum, term) => double.Hypot(sum, term.U));
        double eta = terms.Sum(term => term.U == 0 ? 0 : term.Eta * Math.Pow(term.U / u, 4));
        double k = eta <= 0
            ? (0.1085 * eta * eta * eta) + (0.1 * eta) + 1.96
            : StudentDistribution.Factor(0.95, (6 / eta) + 4) * Math.Sqrt((3 + eta) / (3 + (2 * eta)));
        return new() { U = u, K = k, HalfWidth = k * u, Eta = eta };
    }

    private static (double U, double Eta) AsOneTerm(ErrorGroup group, double[] sensitivities)
    {
        double[] weights =
        [
            .. group.Weights(sensitivities)
                .Zip(group.Terms, (weight, term) => term.IsStudent ? weight * Math.Sqrt(group.Nu / (group.Nu - 2)) : weight),
        ];
        double u = group.Spread(weights);
        double student = 6 / (group.Nu - 4);
        if (group.Terms.All(term => term.IsStudent || term.U == 0))
        {
            return (u, student);
        }

        // The fourth cumulant of the sum, exact for errors that are independent or move as one, and interpolating between.
        double[] parts = [.. weights.Select(weight => weight / u)];
        return (u,
            group.Terms.Select((term, i) =>
                (term.IsStudent ? student : term.Law.ExcessKurtosis) * parts[i] * Math.Pow(group.CovarianceWithSum(i, parts), 3))
                .Sum());
    }
}
