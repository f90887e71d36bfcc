using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Acquisition.Devices;

/// <summary>A quantity that a source can be set to, and the limits that no set point may pass.</summary>
public sealed partial record SourceOutput(string Name, string Unit, double Min, double Max)
{
    /// <summary>The commands that set it. <c>{value}</c> or <c>{value:0.00}</c> stands for the number.</summary>
    public IReadOnlyList<string> SetCommands { get; init; } = [];

    /// <summary>The data sheet's limit for each range.</summary>
    public IReadOnlyList<Accuracy> Accuracies { get; init; } = [];

    internal bool TakesValue => SetCommands.Any(Placeholder().IsMatch);

    /// <summary>The limit of the smallest range that holds the value; null if the profile has none.</summary>
    public Accuracy? AccuracyAt(double value) => Accuracies.Where(row => Math.Abs(value) <= row.Range).MinBy(row => row.Range);

    /// <summary>The number that would be sent for this value, which a command's format may round.</summary>
    public double Rounded(double value) =>
        SetCommands.Select(command => Placeholder().Match(command)).FirstOrDefault(match => match.Success) is { } place
        ? double.Parse(Format(value, place), CultureInfo.InvariantCulture)
        : value;

    /// <summary>Throws unless the value, also as it would be sent, lies within the limits.</summary>
    public void Check(double value, string place)
    {
        if (!(value >= Min && value <= Max && Rounded(value) >= Min && Rounded(value) <= Max))
        {
            string limits = FormattableString.Invariant($"{Min} to {Max} {Unit}").TrimEnd();
            throw new InputException(
                FormattableString.Invariant($"{place}: {value} is outside the limits of the output '{Name}', {limits}."));
        }
    }

    /// <summary>What setting this value sends, for a dry run.</summary>
    public IReadOnlyList<string> CommandsFor(double value) =>
        [.. SetCommands.Select(command => Placeholder().Replace(command, place => Format(value, place)))];

    // Adding zero turns -0 into 0.
    private static string Format(double value, Match place) =>
        (value + 0.0).ToString(place.Groups[1].Success ? place.Groups[1].Value : "G15", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\{value(?::(0+(?:\.0+)?|[EFG]\d\d?))?\}")]
    private static partial Regex Placeholder();
}
