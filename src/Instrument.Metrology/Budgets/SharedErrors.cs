namespace Instrument.Metrology.Budgets;

/// <summary>What is left of two results' type B errors in their difference.</summary>
public static class SharedErrors
{
    /// <summary>The standard uncertainty that they give B − A; NaN if a term cannot be worked out.</summary>
    /// <param name="a">With its mean as its value.</param>
    /// <param name="b">Likewise.</param>
    /// <param name="oneSetUp">Whether terms of the same source are the same error in both.</param>
    public static double OfDifference(BudgetNode? a, BudgetNode? b, bool oneSetUp)
    {
        IEnumerable<(UncertaintyComponent Part, int Sign)> Parts(BudgetNode? node, int sign) =>
            (node?.Components() ?? []).Select(part => (part, sign));
        return Parts(a, -1).Concat(Parts(b, 1))
            .GroupBy(one => (one.Part.Term.Source, one.Part.Term.Note, oneSetUp ? 0 : one.Sign))
            .Select(same => Math.Abs(same.Sum(one => one.Sign * one.Part.Gain)) + OffsetLeft([.. same]))
            .Aggregate(0.0, double.Hypot);
    }

    // A data sheet's range term holds non-linearity and the drift of the zero, so it stays, as it does under a null.
    private static double OffsetLeft((UncertaintyComponent Part, int Sign)[] same) => same[0].Part.Term.Origin == TypeBTerm.DataSheet
        ? same.Max(one => Math.Abs(one.Part.Offset))
        : Math.Abs(same.Sum(one => one.Sign * one.Part.Offset));
}
