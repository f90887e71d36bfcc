using Instrument.Core.Readings;
using Instrument.Engine.Snapshots;

namespace Instrument.Server.Contracts;

/// <summary>A window in a few points: the lowest and highest reading of each part, null where a part has none.</summary>
internal sealed record Trace(string Name, IReadOnlyList<double?> Min, IReadOnlyList<double?> Max)
{
    public static Trace From(ChannelSnapshot channel, int maxPoints)
    {
        ReadOnlySpan<double> slots = channel.Slots.Values.Span;
        int points = Math.Min(maxPoints, slots.Length);
        (double?[] min, double?[] max) = (new double?[points], new double?[points]);
        for (long point = 0; point < points; point++)
        {
            ReadOnlySpan<double> part = slots[(int)(point * slots.Length / points)..(int)((point + 1) * slots.Length / points)];
            if (Extremes.Of(part) is { Count: > 0 } extremes)
            {
                (min[point], max[point]) = (extremes.Min, extremes.Max);
            }
        }

        return new Trace(channel.Name, min, max);
    }
}
