using Instrument.Core;
using Instrument.Core.Units;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;

namespace Instrument.Evaluation.Datasets;

/// <summary>Gives stored channels type B terms that they did not bring along.</summary>
public static class DatasetBudgets
{
    /// <summary>
    /// Each channel takes the terms of the stand's channel of its name, in place of any recorded. Its readings count as scaled already.
    /// </summary>
    public static Dataset WithStand(Dataset stored, StandErrorModels stand)
    {
        if (stored.Channels.All(channel => stand.Find(channel.Name) is null))
        {
            string first = stored.Channels[0].Name;
            throw new InputException(
                $"--stand: the stand has no channel named like a column, such as '{first}'. {Spelling.Hint(first, stand.Names)}");
        }

        Dictionary<string, double> means = [];
        return stored with
        {
            Channels =
            [
                .. stored.Channels.Select(
                    channel => channel with { BudgetNode = Restate(channel.Name, channel.BudgetNode, double.NaN, true) }),
            ],
        };

        DatasetChannel? Column(string name) => stored.Channels.FirstOrDefault(channel => channel.Name == name);

        double Mean(string name) => means.TryGetValue(name, out double mean)
            ? mean
            : means[name] = Column(name)?.Analyze(new AnalysisSettings()).Mean ?? double.NaN;

        BudgetNode Restate(string name, BudgetNode? recorded, double value, bool mayConvert)
        {
            ErrorModel model =
                stand.Find(name) is { } errors ? InUnit(errors, name, Column(name)?.Unit, mayConvert) : recorded?.Model ?? new();
            IEnumerable<BudgetNode> inputs = model.Inputs.Select(
                input => recorded?.Inputs.FirstOrDefault(node => node.Name == input) is { } known
                ? Restate(input, known, known.Value, false)
                : Restate(input, null, Mean(input), false));
            return new(name, model, recorded?.Zero, value, [.. inputs]);
        }
    }

    /// <summary>Adds terms to every channel, and may take the data sheets' away.</summary>
    public static Dataset WithTerms(Dataset stored, IReadOnlyList<TypeBTerm> terms, bool keepDataSheet)
    {
        return stored with
        {
            Channels =
                [.. stored.Channels.Select(channel => channel with { BudgetNode = Edit(channel.BudgetNode
                    ?? new(channel.Name, new()), [.. terms.Select(term => term.In(channel.Unit))]) })],
        };

        BudgetNode Edit(BudgetNode node, IReadOnlyList<TypeBTerm> more) =>
            node with { Model = node.Model.WithTerms(more, keepDataSheet), Inputs = [.. node.Inputs.Select(input => Edit(input, []))] };
    }

    /// <summary>
    /// A channel's terms for readings in a column's unit. A formula or a scale fixes the unit, so there it must be the stand's.
    /// </summary>
    private static ErrorModel InUnit(ChannelErrors errors, string name, string? columnUnit, bool mayConvert)
    {
        (ErrorModel model, string? unit) = (errors.Errors, columnUnit ?? errors.Unit);
        bool isFixed = !mayConvert || model.Scale is not null || model.Formula is not null;
        if (Exponent(errors.Unit, unit) is not { } own || (own != 0 && isFixed))
        {
            throw Mismatch(name, unit, errors.Unit);
        }

        // The label says what the device sends, unless the device's own unit is that one with another prefix.
        int device = own + (Exponent(errors.DeviceUnit, errors.Unit) ?? 0);
        return model with
        {
            Terms = [.. model.Terms.Select(term => term with { Offset = UnitTable.Scale(term.Offset, term.BeforeScale ? device : own) })],
        };
    }

    /// <summary>The power of ten that turns a number in one unit into the other; null for two known units of different kinds.</summary>
    private static int? Exponent(string? from, string? to)
    {
        if (string.IsNullOrEmpty(from) || string.IsNullOrEmpty(to) || !UnitTable.IsKnown(from) || !UnitTable.IsKnown(to))
        {
            return 0;
        }

        (ScaledUnit one, ScaledUnit other) = (UnitTable.Split(from), UnitTable.Split(to));
        return one.Base == other.Base ? one.Exponent - other.Exponent : null;
    }

    private static InputException Mismatch(string name, string? unit, string? wanted) =>
        new($"--stand: '{name}' is in {unit} here, but the stand's terms are for readings in {wanted}. Give its terms with --type-b.");
}
