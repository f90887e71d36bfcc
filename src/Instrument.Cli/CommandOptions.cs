using System.CommandLine;
using Instrument.Core;

namespace Instrument.Cli;

/// <summary>
/// Declares options, and reads those given as text so that a complaint names the option. One that is absent reads as null.
/// </summary>
internal static class CommandOptions
{
    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static void AddOptions(this Command command, params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            command.Options.Add(option);
        }
    }

    public static double? GetNumber(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Number.Parse(text, option.Name) : null;

    public static double? GetSeconds(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Duration.ParseSeconds(text, option.Name) : null;

    public static string? GetChoice(this ParseResult parsed, Option<string> option, params IReadOnlyCollection<string> choices) =>
        parsed.GetValue(option) is { } text ? Spelling.Choose(text, option.Name, choices) : null;

    /// <summary>It may be written as 1e6.</summary>
    public static int? GetWhole(this ParseResult parsed, Option<string> option, int least, int most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return Number.TryParse(text, out double value) && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new InputException($"{option.Name}: '{text}' is not a whole number from {least} to {most}.");
    }
}
