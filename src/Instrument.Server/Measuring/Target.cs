using Instrument.Core;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Text;

namespace Instrument.Server.Measuring;

/// <summary>The U to measure to, as a client types it: <c>2e-5</c>, <c>20uV</c> or <c>2ppm</c>.</summary>
internal static class Target
{
    public static Goal Until(this Goal goal, Quantity target, IEnumerable<ChannelSnapshot> channels)
    {
        Size[] sizes = [.. channels.Select(channel => target.SizeIn(channel.Unit)).Distinct()];
        return sizes.Length > 1
            ? throw new InputException($"{target.Place}: {target} is another number in each of the channels' units. Measure them apart.")
            : goal with { UntilU = sizes is [var size] ? size.Value : target.Number, UntilUIsRelative = sizes is [{ IsRelative: true }] };
    }
}
