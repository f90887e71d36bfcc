using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Evaluation.Comparing;

/// <summary>Compares the channels of two records, or the two kinds of turn within one.</summary>
/// <param name="settings">How the readings are analysed.</param>
public sealed class RecordComparer(AnalysisSettings settings)
{
    /// <summary>Channels go together by name; two single channels go together whatever they are called.</summary>
    /// <param name="a">The first record.</param>
    /// <param name="b">The second.</param>
    /// <param name="oneSetUp">Whether their type B terms are the same errors.</param>
    /// <param name="withTerms">Adds the user's type B terms to a record.</param>
    public List<ChannelComparison> Between(Dataset a, Dataset b, bool oneSetUp, Func<Dataset, Dataset> withTerms)
    {
        bool areSingle = a.Channels.Count == 1 && b.Channels.Count == 1;
        DatasetChannel? Partner(DatasetChannel channel) => a.Channels.FirstOrDefault(other => areSingle || other.Name == channel.Name);
        b = withTerms(
            b with { Channels = [.. b.Channels.Select(channel => Partner(channel) is { } other ? InUnitOf(other, channel) : channel)] });
        a = withTerms(a);
        return b.Channels.Any(channel => Partner(channel) is not null)
            ? [.. b.Channels.Where(channel => Partner(channel) is not null)
                .Select(channel => Between(Partner(channel)!, channel, oneSetUp))]
            : throw new InputException("The two have no channel of the same name. Choose one of each with --column and its number.");
    }

    /// <summary>For a file whose rows were read under their labels.</summary>
    public List<ChannelComparison> ByLabel(Dataset stacked, string by)
    {
        string[] labels = [.. stacked.Channels.OrderBy(channel => channel.Places!.Where(place => place.Row >= 0).Min(place => place.Row))
            .Select(channel => channel.Label).OfType<string>().Where(label => label.Length > 0).Distinct()];
        RequireTwo(labels, by);
        return [.. stacked.Channels.Where(channel => labels.Contains(channel.Label)).GroupBy(channel => channel.Column).Select(column =>
        {
            var rows = column.SelectMany(side => side.Places!.Zip(side.Readings.ToArray(), (place, reading) => (place, reading, side)))
                .Where(row => row.place.Row >= 0).OrderBy(row => row.place.Row).ToList();
            rows.Reverse(0, rows[0].place.Time > rows[^1].place.Time ? rows.Count : 0);
            DatasetChannel whole = column.First() with
            {
                Name = stacked.Notes.Columns.First(note => note.Number == column.Key).Name,
                Readings = rows.Select(row => row.reading * Factor(row.side, column.First())).ToArray(),
                Flags = [.. column.SelectMany(side => side.Flags).Where(flag => flag.Code == FlagCodes.Overload).Take(1)],
            };
            return Alternating(whole, [.. rows.Select(row => (bool?)(row.side.Label == labels[1]))], labels);
        })];
    }

    /// <summary>For a recording, in which a channel that takes two values says whose turn it is.</summary>
    public List<ChannelComparison> ByChannel(Dataset record, string by)
    {
        DatasetChannel turns = Alignment.Require(record.Channels, by, "--by");
        double[] values = [.. turns.Readings.ToArray().Where(double.IsFinite).Distinct().Take(5)];
        string[] labels = Array.ConvertAll(values, value => Invariant($"{value}"));
        RequireTwo(labels, by);
        return [.. record.Channels.Where(channel => channel.Name != turns.Name).Select(channel =>
            Alternating(channel, [.. Alignment.At(turns, channel, holds: true)
                .Select(value => double.IsFinite(value) ? value == values[1] : (bool?)null)], labels))];
    }

    private static void RequireTwo(string[] labels, string by)
    {
        if (labels.Length != 2)
        {
            string found = string.Join(", ", labels.Take(4).Select(label => $"'{label}'").DefaultIfEmpty("empty cells"));
            throw new InputException(
                $"--by: '{by}' must alternate between two values, but has {found}{(labels.Length > 4 ? " and more" : "")}.");
        }
    }

    private static double Factor(DatasetChannel from, DatasetChannel to) =>
        string.IsNullOrEmpty(from.Unit) || string.IsNullOrEmpty(to.Unit) ? 1 : UnitRules.Factor(from.Unit, to.Unit)
            ?? throw new InputException($"'{to.Name}' is in {to.Unit} and '{from.Name}' in {from.Unit}, so they cannot be compared.");

    private static DatasetChannel InUnitOf(DatasetChannel a, DatasetChannel b) => Factor(b, a) switch
    {
        1 => b,
        double factor when b is { Streamed: null, BudgetNode: null } =>
            b with { Unit = a.Unit, Readings = Array.ConvertAll(b.Readings.ToArray(), reading => reading * factor) },
        _ => throw new InputException($"'{a.Name}' is in {a.Unit} and in {b.Unit}. Save both in one unit."),
    };

    internal static ChannelComparison WithTypeB(ChannelComparison compared, BudgetNode? a, BudgetNode? b, bool oneSetUp)
    {
        Comparison result = compared.Result;
        (a, b) = (a is null ? null : a with { Value = result.A }, b is null ? null : b with { Value = result.B });
        double u = SharedErrors.OfDifference(a, b, oneSetUp);
        if (!double.IsFinite(u))
        {
            throw new InputException(
                $"'{compared.Name}': a type B term cannot be carried to the difference. Check that its inputs have readings.");
        }

        return SharedErrors.OfDifference(a, b, oneSetUp: false) == 0
            ? compared
            : compared with { TypeB = u, Result = result with { Difference = result.Difference.With(u, compared.P) } };
    }

    private ChannelComparison Between(DatasetChannel a, DatasetChannel b, bool oneSetUp)
    {
        (MeasurementResult first, MeasurementResult second) = (a.Analyze(settings), b.Analyze(settings));
        static Estimate TypeA(MeasurementResult result, string side) => result is { Mean: double mean, TypeA.Interval: { } interval }
            ? new(mean, interval.U, interval.K, interval.Nu)
            : throw new InputException($"'{result.Name}' has no uncertainty in {side}, so it cannot be compared. "
                + $"{string.Join(' ', result.Flags.Select(flag => flag.Text))}");
        static IEnumerable<Flag> Flags(MeasurementResult result, string side) =>
            result.Warnings.Select(flag => flag with { Text = $"{side}: {flag.Text}" });
        double p = a.Options(settings).CoverageProbability;
        Comparison result =
            Comparison.Of(TypeA(first, "A"), TypeA(second, "B"), p) with { Flags = [.. Flags(first, "A"), .. Flags(second, "B")] };
        return WithTypeB(new(a.Name, a.Unit ?? b.Unit, "A", "B", p, result), a.BudgetNode, b.BudgetNode, oneSetUp);
    }

    private ChannelComparison Alternating(DatasetChannel channel, bool?[] isB, string[] labels)
    {
        AnalysisOptions options = settings.For(null, channel.Unit);
        try
        {
            Comparison result = Comparison.OfAlternating(channel.Readings.Span, isB, options);
            result = result with { Flags = [.. result.Flags, .. channel.Flags] };
            string[] names = Array.ConvertAll(labels, label => label.All(char.IsLetter) ? label : $"'{label}'");
            return WithTypeB(new(channel.Name, channel.Unit, names[0], names[1], options.CoverageProbability, result), channel.BudgetNode,
                channel.BudgetNode, true);
        }
        catch (FitException refusal)
        {
            throw new InputException($"'{channel.Name}' cannot be compared. {refusal.Message}", refusal);
        }
    }
}
