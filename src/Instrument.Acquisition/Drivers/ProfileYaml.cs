using System.Text.RegularExpressions;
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

    private static string Command(YamlValue item) => !item.IsMap ? item.Text()
        : item.AllowKeys("send", "unless").Required("unless").Items() is not [var one, var other]
            ? throw item.Error("write the condition as unless: [$(range), auto].")
        : one.Text() == other.Text() ? ""
        : item.Required("send").Text();
}
