using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>A profile's settings with the values in force, which replace <c>$(name)</c> and <c>$(name.detail)</c> in its text.</summary>
public sealed partial class ProfileSettings
{
    private readonly Dictionary<string, string> _values = [];

    internal ProfileSettings(YamlValue? declarations, IEnumerable<SettingValue> given)
    {
        All = [.. declarations?.Entries().Select(declaration => new Setting(declaration)) ?? []];
        Dictionary<string, string> chosen = All.ToDictionary(setting => setting.Name, setting => setting.Default);
        foreach (SettingValue value in given)
        {
            Setting setting = All.FirstOrDefault(setting => setting.Name == value.Name)
                ?? throw new InputException(
                    $"{value.Place}: the profile has no setting '{value.Name}'. {Spelling.Hint(value.Name, Names)}");
            chosen[value.Name] = setting.Accept(value);
        }

        foreach (Setting setting in All)
        {
            chosen[setting.Name] = setting.Accept(
                new SettingValue(setting.Name, FillLine(chosen[setting.Name], setting.Place, 0), setting.Place));
            _values[setting.Name] = chosen[setting.Name];
            foreach (YamlValue detail in setting.Details(chosen[setting.Name]))
            {
                _values[$"{setting.Name}.{detail.Key}"] = detail.Text();
            }
        }
    }

    public IReadOnlyList<Setting> All { get; }

    public IReadOnlyCollection<string> Names => [.. All.Select(setting => setting.Name)];

    public string this[string name] => _values[name];

    /// <summary>Replaces line by line, so that later complaints still name the right line.</summary>
    internal string Fill(string text, string file) => string.Join('\n', text.Split('\n').Select((line, index) =>
        line.TrimStart().StartsWith('#') ? line : FillLine(line, $"{file}:{index + 1}", depth: 0)));

    // A choice's detail may itself name a setting.
    private string FillLine(string line, string place, int depth) => Reference().Replace(line, match =>
    {
        string name = match.Groups[1].Value;
        if (!_values.TryGetValue(name, out string? value))
        {
            throw new InputException($"{place}: there is no setting '{name}'. {Spelling.Hint(name, _values.Keys)}");
        }

        return depth < 3 ? FillLine(value, place, depth + 1) : throw new InputException($"{place}: the setting '{name}' refers to itself.");
    });

    [GeneratedRegex(@"\$\(([\w.]+)\)")]
    private static partial Regex Reference();
}
