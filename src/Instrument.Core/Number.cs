using System.Globalization;

namespace Instrument.Core;

/// <summary>Numbers in options and configuration files: finite, with a decimal point, never with grouped thousands.</summary>
public static class Number
{
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    public static double Parse(string text, string place) => TryParse(text, out double value)
        ? value
        : throw new InputException($"{place}: {Complaint(text)}");

    public static string Complaint(string text) => $"'{text}' is not a number. Write it with a decimal point, as 1.5 or 2e-6.";
}
