using System.Text.RegularExpressions;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>What a profile says about the lines that carry its readings.</summary>
internal sealed class LineFormat
{
    public static readonly IReadOnlyCollection<string> Keys = ["separators", "decimalComma", "pattern", "overloadPattern", "invalidPattern",
        "fixedWidth", "grouping", "units",
        .. NumberFormat.Keys];

    public LineFormat(YamlValue profile)
    {
        Numbers = new NumberFormat(profile);
        DecimalComma = profile["decimalComma"]?.Boolean() ?? false;
        Separators = profile["separators"]?.Text() ?? (DecimalComma ? ";\t " : ",;\t ");
        CommasAreAmbiguous = profile["separators"] is null && !DecimalComma;
        if (Separators.Any(
            letter => !char.IsAscii(letter) || char.IsAsciiLetterOrDigit(letter) || letter is '.' or '+' or '-'
                || (letter == ',' && DecimalComma)))
        {
            throw profile.Required("separators").Error("a separator must be an ASCII character that cannot be part of a number.");
        }

        Pattern = profile["pattern"]?.Pattern();
        OverloadPattern = profile["overloadPattern"]?.Pattern();
        InvalidPattern = profile["invalidPattern"]?.Pattern();
        HasFixedWidth = profile["fixedWidth"]?.Boolean() ?? false;
        Grouping = profile["grouping"]?.Text() ?? "";
        Units = profile["units"]?.Entries().ToDictionary(unit => unit.Key, unit => unit.Text()) ?? [];
        Groups = [.. Pattern?.GetGroupNames().Skip(1).Where(name => name != "unit") ?? []];
        if (Pattern is not null && Groups.Count == 0)
        {
            throw profile.Required("pattern").Error(@"name at least one field, as (?<mass>[-+0-9.]+).");
        }
    }

    public NumberFormat Numbers { get; }

    public string Separators { get; }

    public bool DecimalComma { get; }

    /// <summary>The profile has not said whether a comma separates or belongs to a number.</summary>
    public bool CommasAreAmbiguous { get; }

    /// <summary>Without a pattern, a number may be followed by its unit.</summary>
    public bool AllowsUnits { get; init; }

    public Regex? Pattern { get; }

    /// <summary>The pattern's numeric fields, in order.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>The pattern allows several widths, of which a device keeps to one. A shorter line has then lost a byte.</summary>
    public bool HasFixedWidth { get; }

    /// <summary>What stands between the digits of a pattern's numbers, and means nothing.</summary>
    public string Grouping { get; }

    /// <summary>The symbol for each unit as the device writes it.</summary>
    public IReadOnlyDictionary<string, string> Units { get; }

    public Regex? OverloadPattern { get; }

    public Regex? InvalidPattern { get; }
}
