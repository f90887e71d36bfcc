using Instrument.Acquisition.Profiles;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Devices;

/// <summary>A data sheet's limit of error, ±(% of reading + % of range).</summary>
/// <param name="PercentOfReading">The part that grows with the reading.</param>
/// <param name="PercentOfRange">The constant part.</param>
/// <param name="Range">The nominal range, in the channel's unit.</param>
/// <param name="CoverageFactor">The k that the maker states; null means a rectangular distribution.</param>
/// <param name="Source">The document and the conditions it names.</param>
/// <param name="UnmetCondition">A sentence on the setting that puts the meter outside those conditions, or null.</param>
public sealed record Accuracy(
    double PercentOfReading, double PercentOfRange, double Range, double? CoverageFactor, string Source, string? UnmetCondition)
{
    /// <summary>The row of a profile's table for these settings; null if it has none, as under autoranging.</summary>
    internal static Accuracy? Read(YamlValue table, ProfileSettings settings)
    {
        table.AllowKeys("source", "coverage", "when", "conditions", "range", "ranges");
        YamlValue coverage = table.Required("coverage");
        double? k = coverage.Text() == "rectangular" ? null : coverage.Positive();
        string? unmet = FirstUnmet(table["conditions"], settings) is { } condition
            ? $"The data sheet's accuracy holds for {condition.Key} {string.Join(" or ", Allowed(condition))}, not {settings[condition.Key]}."
            : null;
        Accuracy[] rows = [.. table.Required("ranges").Entries().Select(row => row.Items() is [var ofReading, var ofRange]
            ? new Accuracy(ofReading.NotNegative(), ofRange.NotNegative(), Number.Parse(row.Key, row.Place), k, table.Required("source").Text(), unmet)
            : throw row.Error("expected [% of reading, % of range]."))];
        return FirstUnmet(table["when"], settings) is null && Number.TryParse(table.Required("range").Text(), out double range)
            ? rows.FirstOrDefault(row => row.Range == range)
            : null;
    }

    private static YamlValue? FirstUnmet(YamlValue? conditions, ProfileSettings settings) =>
        conditions?.AllowKeys(settings.Names).Entries().FirstOrDefault(condition => !Allowed(condition).Contains(settings[condition.Key]));

    private static IEnumerable<string> Allowed(YamlValue condition) => condition.OneOrMany().Select(item => item.Text());
}
