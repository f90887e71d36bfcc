using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>Kinds of value that several parts of a profile share.</summary>
internal static class ProfileYaml
{
    /// <summary>A list of commands. One written <c>{ send: TEXT, unless: [A, B] }</c> is left out where A equals B.</summary>
    public static string[] Commands(this YamlValue? value) => [.. value.OneOrMany().Select(Command).Where(text => text.Length > 0)];

    /// <summary>Seconds, or null where the key is absent or a setting left it empty or 'auto'.</summary>
    public static double? OptionalSeconds(this YamlValue? value) => value is null || value.Text() is "" or "auto" ? null : value.Seconds();

    /// <summary>A regular expression that runs in linear time whatever a device sends.</summary>
    public static Regex Pattern(this YamlValue value)
    {
        try
        {
            return new Regex(value.Text(), RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw value.Error($"not a usable regular expression. {error.Message}");
        }
    }

    /// <summary>A data sheet's limits, one for each range.</summary>
    public static Accuracy[] AccuracyRows(this YamlValue table, string? unmetCondition)
    {
        YamlValue coverage = table.Required("coverage");
        double? k = coverage.Text() == "rectangular" ? null : coverage.Positive();
        string source = table.Required("source").Text();
        return [.. table.Required("ranges").Entries().Select(Row)];

        Accuracy Row(YamlValue row) => row.Items() is [var ofReading, var ofRange]
            ? new Accuracy(ofReading.NotNegative(), ofRange.NotNegative(), Number.Parse(row.Key, row.Place), k, source, unmetCondition)
            : throw row.Error("expected [% of reading, % of range].");
    }

    private static string Command(YamlValue item)
    {
        if (!item.IsMap)
        {
            return item.Text();
        }

        if (item.AllowKeys("send", "unless").Required("unless").Items() is not [var one, var other])
        {
            throw item.Error("write the condition as unless: [$(range), auto].");
        }

        return one.Text() == other.Text() ? "" : item.Required("send").Text();
    }
}
