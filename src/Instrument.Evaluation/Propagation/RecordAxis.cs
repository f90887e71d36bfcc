using Instrument.Core;

namespace Instrument.Evaluation.Propagation;

/// <summary>Where a record's evenly spaced points lie.</summary>
/// <param name="Name">time, reading (where the sample interval is unknown) or frequency.</param>
/// <param name="Unit">s or Hz; null for readings, and for cycles a reading.</param>
/// <param name="Start">The first point's place. The first reading is at 0.</param>
/// <param name="Step">The way from each point to the next.</param>
/// <param name="Count">The number of points.</param>
public sealed record RecordAxis(string Name, string? Unit, double Start, double Step, int Count)
{
    public const string Frequency = "frequency";

    // Places are written with fewer digits than they have.
    private const double Rounding = 1e-6;

    public static RecordAxis Of(int count, double? interval) =>
        interval is { } step ? new("time", "s", 0, step, count) : new("reading", null, 0, 1, count);

    public string Label() => Unit is null ? Name : $"{Name} / {Unit}";

    public double At(int index) => Start + (index * Step);

    /// <summary>The points from one place to another, both included, as <c>1s..2.5s</c>, <c>100..</c> or <c>45Hz..55Hz</c>.</summary>
    public Range Span(string text, string place)
    {
        if (text.Split("..", StringSplitOptions.TrimEntries) is not [string from, string to])
        {
            throw new InputException(
                $"{place}: '{text}' is not a span. Write it as FROM..TO, such as 1s..2.5s; either end may be left out.");
        }

        double first = from.Length == 0 ? 0 : Math.Max(0, Math.Ceiling(Index(from) - Rounding));
        double last = to.Length == 0 ? Count - 1 : Math.Min(Count - 1, Math.Floor(Index(to) + Rounding));
        return first <= last
            ? (int)first..((int)last + 1)
            : throw new InputException(
                $"{place}: no point lies in {text}. The record goes from {Start:G6} to {$"{At(Count - 1):G6} {Unit}".TrimEnd()}.");

        double Index(string end) => (Place(end, place) - Start) / Step;
    }

    /// <summary>A number of points: a bare number counts them, and a length of time is rounded to them.</summary>
    public int Length(string text, string place)
    {
        double points = Number.TryParse(text, out double count) ? count : Math.Round(Place(text, place) / Step);
        return double.IsInteger(points) && points >= 1 && points <= Count
            ? (int)points
            : throw new InputException($"{place}: '{text}' is not a length of 1 to {Count} points.");
    }

    /// <summary>In Hz, or in cycles a reading.</summary>
    public static double? FrequencyOf(string text) => text.EndsWith("kHz", StringComparison.OrdinalIgnoreCase) ? 1000 * Plain(text[..^3])
        : Plain(text.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? text[..^2] : text);

    private static double? Plain(string text) => Number.TryParse(text, out double value) ? value : null;

    private double Place(string text, string place) => Plain(text)
        ?? (Unit is null ? throw new InputException($"{place}: '{text}' needs the sample interval. Add --interval, as --interval 0.1s, or give a plain number.")
            : Name == Frequency ? FrequencyOf(text) ?? throw new InputException($"{place}: '{text}' is not a frequency, such as 50Hz.")
            : Plain(text.TrimEnd([.. "nuµμmsihd"])) == 0 ? 0
            : Duration.ParseSeconds(text, place));
}
