using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>Reads a profile's table of data sheet limits.</summary>
internal static class AccuracyTable
{
    /// <summary>The row for these settings; null if there is none, as under autoranging.</summary>
    public static Accuracy? Read(YamlValue table, ProfileSettings settings)
    {
        table.AllowKeys("source", "coverage", "when", "conditions", "range", "ranges");
        string? unmet = null;
        if (FirstUnmet(table["conditions"], settings) is { } condition)
        {
            string allowed = string.Join(" or ", Allowed(condition));
            unmet = $"The data sheet's accuracy holds for {condition.Key} {allowed}, not {settings[condition.Key]}.";
        }

        Accuracy[] rows = table.AccuracyRows(unmet);
        return FirstUnmet(table["when"], settings) is null && Number.TryParse(table.Required("range").Text(), out double range)
            ? rows.FirstOrDefault(row => row.Range == range)
            : null;
    }

    private static YamlValue? FirstUnmet(YamlValue? conditions, ProfileSettings settings) =>
        conditions?.AllowKeys(settings.Names).Entries().FirstOrDefault(condition => !Allowed(condition).Contains(settings[condition.Key]));

    private static IEnumerable<string> Allowed(YamlValue condition) => condition.OneOrMany().Select(item => item.Text());
}
