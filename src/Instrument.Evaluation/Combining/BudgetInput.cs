using Instrument.Core;
using Instrument.Core.Units;
using Instrument.Core.Yaml;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Evaluation.Combining;

/// <summary>One input of a budget file: a value, or readings in time order with NaN for a hole.</summary>
public sealed record BudgetInput(YamlValue Entry, double? Value, double[]? Readings, IReadOnlyList<TypeBTerm> Terms)
{
    // Meters write an overload as 9.9e37.
    private const double MaxMagnitude = 1e37;

    private static readonly string[] Sources = ["value", "readings", "file"];
    private static readonly string[] Keys = [.. StatedValue.Keys, "readings", "file", "column", "from", "to"];

    public string Name => Entry.Key;

    public string? Unit => Entry.IsMap ? Entry["unit"]?.Text() : null;

    /// <summary>The file that its readings come from.</summary>
    public string? File => Entry.IsMap ? Entry["file"]?.FullPath() : null;

    /// <summary>What the file shows about its readings.</summary>
    public IReadOnlyList<Flag> Flags { get; private init; } = [];

    public static BudgetInput Read(YamlValue entry)
    {
        if (!entry.IsMap)
        {
            return new(
                entry,
                entry.IsList ? throw entry.Error("write a list of readings as { readings: [1.02, 1.01] }.") : entry.Number(),
                null,
                []);
        }

        YamlValue source = entry.AllowKeys(Keys).Entries().Where(key => Sources.Contains(key.Key)).ToList() is [var only]
            ? only
            : throw entry.Error("an input needs exactly one of value, readings and file.");
        if (source.Key != "file" && (entry["column"] ?? entry["from"] ?? entry["to"]) is { } stray)
        {
            throw stray.Error("goes only with 'file'.");
        }

        BudgetInput input = new(entry, null, null, StatedValue.TermsOf(entry));
        input = source.Key switch
        {
            "value" => input with { Value = source.Number() },
            "readings" => input with
            {
                Readings = [.. source.Items().Select(item => Math.Abs(item.Number()) < MaxMagnitude
                    ? item.Number()
                    : throw item.Error($"{item.Text()} is an overload, not a reading. Leave it out."))]
            },
            _ => input.FromFile(source),
        };
        return input.Readings?.Count(double.IsFinite) < 2
            ? throw entry.Error("it takes two readings or more to show a spread. Give a single one as 'value'.")
            : input;
    }

    private BudgetInput FromFile(YamlValue file)
    {
        ReadOptions options = new() { Columns = Entry["column"] is { } column ? [column.Text()] : [], From = Entry["from"]?.Text(), To = Entry["to"]?.Text() };
        string path = file.FullPath();
        Dataset stored;
        try
        {
            stored = Dataset.Read(path, options, null);
        }
        catch (InputException error)
        {
            throw file.Error(error.Message);
        }

        if (stored.Channels is not [var channel])
        {
            throw file.Error(
                $"it has {stored.Channels.Count} columns of readings. Choose one with 'column': "
                + $"{string.Join(", ", stored.Channels.Take(12).Select(one => one.Name))}.");
        }

        if (UnitTable.DifferInPrefix(Unit, channel.Unit))
        {
            throw Entry.Required("unit").Error(
                $"the file's readings are in {channel.Unit}, and are not converted. Write unit: {channel.Unit}, "
                + "and the terms and the model in that unit.");
        }

        // A recording's null comes off its readings, so the null's uncertainty must come with them.
        IEnumerable<TypeBTerm> nulled = channel.BudgetNode?.Zero is { StandardUncertainty: double u } zero
            ? [new("null", "null", BudgetNode.NullOrigin, "normal", 0, u) { Nu = zero.Nu }]
            : [];
        return this with { Readings = channel.Readings.ToArray(), Flags = [.. channel.Flags, .. BudgetFlags.OfSource(stored)], Terms = [.. Terms, .. nulled] };
    }
}
