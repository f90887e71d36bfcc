using Instrument.Core.Yaml;
using Instrument.Metrology.Text;

namespace Instrument.Engine.Procedures;

/// <summary>Reads a plan's <c>points</c>: a list of values, steps and ranges, or one range.</summary>
internal static class PlanPoints
{
    private const int MaxInRange = 5000;

    /// <returns>Each set value with the entry that it came from, in the order in which they are taken.</returns>
    public static List<(double Set, YamlValue Place)> Read(YamlValue points, string? unit, YamlValue? direction)
    {
        List<(double Set, YamlValue Place)> listed =
            [.. (points.IsList ? points.Items() : [points]).SelectMany(entry => ValuesOf(entry, unit).Select(value => (value, entry)))];
        List<(double Set, YamlValue Place)> rising = [.. listed.OrderBy(point => point.Set)];
        return direction?.Choice("up", "down", "both") switch
        {
            "up" => rising,
            "down" => [.. Enumerable.Reverse(rising)],
            "both" => [.. rising, .. Enumerable.Reverse(rising).Skip(1)],
            _ => listed,
        };
    }

    private static IEnumerable<double> ValuesOf(YamlValue entry, string? unit)
    {
        double Value(YamlValue value) => Quantity.Read(value).ValueIn(unit);

        if (!entry.IsMap || entry["set"] is not null)
        {
            return [Value(entry.IsMap ? entry.Required("set") : entry)];
        }

        (double from, double to) = (Value(entry.AllowKeys("from", "to", "step", "count").Required("from")), Value(entry.Required("to")));
        double intervals = (entry["step"], entry["count"]) switch
        {
            ({ } step, null) => Math.Abs((to - from) / Quantity.Read(step).Positive().ChangeIn(unit)),
            (null, { } count) => count.Integer(2, MaxInRange) - 1,
            _ => throw entry.Error("give either 'step' or 'count'."),
        };
        if (intervals is not (>= 1 - 1e-9 and < MaxInRange) || Math.Abs(intervals - Math.Round(intervals)) > 1e-6)
        {
            throw entry.Error($"the step must lead from 'from' to 'to' in a whole number of steps, from 1 to {MaxInRange}.");
        }

        // Rounded to twelve digits of the ends, so that 0.1 + 0.2 is sent as 0.3, and the middle of ±1 as 0.
        double grain = Math.Pow(10, 12 - Math.Ceiling(Math.Log10(Math.Max(Math.Abs(from), Math.Abs(to)))));
        int last = (int)Math.Round(intervals);
        return Enumerable.Range(0, last + 1)
            .Select(i => i == 0 ? from : i == last ? to : (Math.Round((from + ((to - from) * i / last)) * grain) / grain) + 0);
    }
}
