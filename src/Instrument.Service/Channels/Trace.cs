using Instrument.Recording;

namespace Instrument.Service.Channels;

/// <summary>A window in a few points: the lowest and highest reading of each part, null where a part has none.</summary>
internal sealed record Trace(string Name, IReadOnlyList<double?> Min, IReadOnlyList<double?> Max)
{
    public static Trace Of(Channel channel, int mostPoints)
    {
        double[] slots = channel.CopyWindow().Slots;
        int points = Math.Min(mostPoints, slots.Length);
        (double?[] min, double?[] max) = (new double?[points], new double?[points]);
        for (long point = 0; point < points; point++)
        {
            if (Block.Extremes(slots.AsSpan()[(int)(point * slots.Length / points)..(int)((point + 1) * slots.Length / points)]) is (double low, double high, > 0))
            {
                (min[point], max[point]) = (low, high);
            }
        }

        return new Trace(channel.Name, min, max);
    }
}
