using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Drivers;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Profiles;

/// <summary>Something that a profile lets its user choose: one of a list, a number within bounds, or text of a given form.</summary>
public sealed class Setting
{
    private readonly YamlValue _declaration;
    private readonly string[]? _choices;

    internal Setting(YamlValue declaration)
    {
        _declaration = declaration.AllowKeys("default", "about", "choices", "min", "max", "pattern");
        _choices = declaration["choices"] is { } choices
            ? [.. choices.IsMap ? choices.Entries().Select(choice => choice.Key) : choices.Items().Select(choice => choice.Text())]
            : null;
        YamlValue preset = declaration.Required("default");
        Default = preset.Text().StartsWith("$(", StringComparison.Ordinal)
            ? preset.Text()
            : Accept(new SettingValue(Name, preset.Text(), preset.Place));
    }

    public string Name => _declaration.Key;

    /// <summary>A value, or a detail of an earlier setting, as <c>$(function.range)</c>.</summary>
    internal string Default { get; }

    internal string Place => _declaration.Place;

    public string About => _declaration["about"]?.Text() ?? "";

    public string Allowed => _choices is not null ? string.Join(", ", _choices)
        : _declaration["pattern"] is { } pattern ? $"text of the form {pattern.Text()}"
        : $"a number from {_declaration.Required("min").Text()} to {_declaration.Required("max").Text()}";

    /// <summary>The value as the profile spells it.</summary>
    internal string Accept(SettingValue given) =>
        Match(given.Value.Trim()) ?? throw new InputException($"{given.Place}: {Name} cannot be '{given.Value}'. It takes {Allowed}.");

    /// <summary>What a choice brings with it, such as its command and unit.</summary>
    internal IEnumerable<YamlValue> Details(string value) =>
        _declaration["choices"] is { IsMap: true } choices ? choices.Required(value).Entries() : [];

    private string? Match(string text)
    {
        bool isNumber = Number.TryParse(text, out double number);
        if (_choices is not null)
        {
            return _choices.FirstOrDefault(choice =>
                choice.Equals(text, StringComparison.OrdinalIgnoreCase)
                    || (isNumber && Number.TryParse(choice, out double other) && other == number));
        }

        if (_declaration["pattern"] is { } pattern)
        {
            // The value is pasted into YAML and into commands, so it must not be able to end either.
            bool isPlain = !text.Any(letter => char.IsControl(letter) || letter is '"' or '\'' or '\\');
            return isPlain && pattern.Pattern().Match(text) is Match { Success: true } match && match.Length == text.Length ? text : null;
        }

        bool inBounds = number >= _declaration.Required("min").Number() && number <= _declaration.Required("max").Number();
        return isNumber && inBounds ? number.ToString(CultureInfo.InvariantCulture) : null;
    }
}

/// <summary>A user's choice, with the place to name if it is wrong.</summary>
public sealed record SettingValue(string Name, string Value, string Place);
