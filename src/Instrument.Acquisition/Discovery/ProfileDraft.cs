using System.Text.RegularExpressions;
using Instrument.Acquisition.Profiles;

namespace Instrument.Acquisition.Discovery;

/// <summary>A profile file for what a probe has found, for its user to go on from.</summary>
public static partial class ProfileDraft
{
    /// <summary>Null if no profile fits.</summary>
    public static string? For(ProbeResult found)
    {
        if (found.Profiles is not [Profile profile, ..])
        {
            return null;
        }

        string text = OwnLines().Replace(ProfileCatalog.ShippedText(profile.Name)!, "");
        if (profile.Name == "scpi" && found.Identity?.Split(',', StringSplitOptions.TrimEntries) is [string maker, string model, ..])
        {
            text = $"title: {Quoted($"{maker} {model}")}\nidentity: {Quoted(Regex.Escape(model))}\n{Title().Replace(text, "")}"
                + "# Add what the meter needs, such as:\n# unit: V\n# start: [\"CONF:VOLT:DC 10\"]\n# errors: SYST:ERR?\n";
        }

        if (found.Serial is { } serial)
        {
            string lines = $"dtr: {serial.Dtr}, rts: {serial.Rts}".ToLowerInvariant();
            text = $"{Serial().Replace(text, "")}serial: {{ baud: {serial.Baud}, format: \"{serial.Format}\", flow: {serial.Flow}, "
                + $"{lines} }}\n";
        }

        return text;
    }

    // A dollar sign could be taken for a setting.
    private static string Quoted(string text) =>
        $"'{text.Replace("'", "''", StringComparison.Ordinal).Replace("$(", "(", StringComparison.Ordinal)}'";

    [GeneratedRegex("^(# yaml-language-server|checked:).*\n", RegexOptions.Multiline)]
    private static partial Regex OwnLines();

    [GeneratedRegex("^title:.*\n", RegexOptions.Multiline)]
    private static partial Regex Title();

    [GeneratedRegex("^serial:.*\n", RegexOptions.Multiline)]
    private static partial Regex Serial();
}
