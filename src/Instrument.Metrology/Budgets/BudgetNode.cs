using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Metrology.Budgets;

/// <summary>How far one standard deviation of one error moves a result, with its sign.</summary>
/// <param name="Term">The error.</param>
/// <param name="Gain">The part that is exactly the same error wherever it occurs, and so can cancel, also against a null.</param>
/// <param name="Offset">The constant part of a limit. It may have either sign against the gain, so the two add in size.</param>
/// <param name="Growth">How the gain part grows with the result, where that is known.</param>
internal sealed record UncertaintyComponent(TypeBTerm Term, double Gain, double Offset, double Growth = 0)
{
    public double U => Math.Abs(Gain) + Math.Abs(Offset);

    public ReadingTerm Around(double mean) =>
        (Growth > 0 ? new ReadingTerm(Growth, mean - (Gain / Growth), Math.Abs(Offset)) : new(0, 0, U)) with { Law = Term.Law };
}

/// <summary>A channel over some span of time, with the channels that it is derived from.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Model">What is known of its errors.</param>
/// <param name="Zero">Its null.</param>
/// <param name="Value">Its mean, less the null; NaN if unknown.</param>
/// <param name="Inputs">The channels in its formula, over the same span.</param>
public sealed record BudgetNode(string Name, ErrorModel Model, NullOffset? Zero, double Value, IReadOnlyList<BudgetNode> Inputs)
{
    public const string NullOrigin = "null";

    public BudgetNode(string name, ErrorModel model)
        : this(name, model, null, double.NaN, [])
    {
    }

    /// <summary>This one, and every channel behind it.</summary>
    public IEnumerable<BudgetNode> All => Inputs.SelectMany(input => input.All).Prepend(this);

    /// <summary>The values of the formula's names.</summary>
    private double[] Arguments => [.. Model.Parsed?.Names.Select(name =>
        Model.Constants.FirstOrDefault(constant => constant.Name == name)?.Value
            ?? Inputs.FirstOrDefault(input => input.Name == name)?.Value ?? double.NaN) ?? []];

    /// <summary>One for each independent error, besides the noise of the readings themselves.</summary>
    internal IReadOnlyList<UncertaintyComponent> Components()
    {
        if (Zero is not { } zero)
        {
            return WithoutNull(Value);
        }

        // A gain error was in the zero too, and only the difference is left. An offset may have drifted since, so it stays.
        IReadOnlyList<UncertaintyComponent> then = At(zero.Inputs).WithoutNull(zero.Value);
        TypeBTerm own =
            new("null", $"null of {Name}", NullOrigin, zero.Nu is null ? ErrorLaw.Normal.Name : "student", 0, zero.StandardUncertainty ?? 0)
            {
                Nu = zero.Nu,
                Note = Invariant($"{zero.Value:G8} subtracted, from {zero.N} readings at {zero.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC"),
            };
        return
        [
            .. WithoutNull(Value + zero.Value)
            .Zip(then, (now, was) => now with { Gain = now.Gain - was.Gain, Offset = Math.MaxMagnitude(now.Offset, was.Offset) }),
            new(own, -own.Offset, 0),
        ];
    }

    private BudgetNode At(IReadOnlyDictionary<string, double>? means) =>
        this with { Value = means?.GetValueOrDefault(Name, Value) ?? Value, Inputs = [.. Inputs.Select(input => input.At(means))] };

    private List<UncertaintyComponent> WithoutNull(double value)
    {
        (double Reading, double Slope) raw = Model.Inverse?.At(value) ?? (value, 1);
        IEnumerable<UncertaintyComponent> own = Model.Terms.Concat(
            Model.Inverse?.Scale.ErrorsAt(raw.Reading, value, Name).Select(TypeBTerm.Of) ?? []).Select(term => term.BeforeScale
            ? new UncertaintyComponent(term, term.Gain * raw.Reading * raw.Slope, term.Offset * raw.Slope, term.Gain)
            : new UncertaintyComponent(term, term.Gain * value, term.Offset, term.Gain));
        return [.. Inherited().Concat(own).GroupBy(component => component.Term.Source).Select(Merged)];
    }

    private IEnumerable<UncertaintyComponent> Inherited()
    {
        double[] arguments = Arguments;
        foreach ((int index, string name) in (Model.Parsed?.Names ?? []).Index())
        {
            double sensitivity = Model.Parsed!.Sensitivity(arguments, index, 0);
            IEnumerable<UncertaintyComponent> components = Model.Constants.FirstOrDefault(constant => constant.Name == name) is { } constant
                ? constant.Terms.Select(term => new UncertaintyComponent(term with { Origin = "constant" }, term.UAt(constant.Value), 0))
                : Inputs.FirstOrDefault(input => input.Name == name)?.Components() ?? [];
            foreach (UncertaintyComponent component in components)
            {
                bool isShared = component.Term.BeforeScale || component.Term.Source.StartsWith("shared ", StringComparison.Ordinal);
                yield return new(
                    isShared ? component.Term : component.Term with { Name = $"{name}: {component.Term.Name}" },
                    sensitivity * component.Gain,
                    sensitivity * component.Offset);
            }
        }
    }

    private static UncertaintyComponent Merged(IEnumerable<UncertaintyComponent> same) =>
        same.Aggregate(
            (sum, one) => sum with { Gain = sum.Gain + one.Gain, Offset = sum.Offset + one.Offset, Growth = sum.Growth + one.Growth });
}
