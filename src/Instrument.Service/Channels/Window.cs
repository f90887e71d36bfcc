namespace Instrument.Service.Channels;

/// <summary>A copy of a channel's window.</summary>
/// <param name="Slots">Oldest first: NaN for a hole, +∞ for an overload.</param>
/// <param name="End">Counts every slot ever written; the same number means the same readings.</param>
/// <param name="Newest">When the last reading was taken.</param>
internal sealed record Window(double[] Slots, long End, DateTimeOffset? Newest)
{
    /// <summary>When the first slot was.</summary>
    public DateTimeOffset? Since(double? interval) => Newest?.AddSeconds(-Math.Max(0, Slots.Length - 1) * (interval ?? 0));
}
