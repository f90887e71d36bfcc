using System.Runtime.InteropServices;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>A recorded channel over a period, ready for analysis.</summary>
/// <param name="Series">Its name, unit and device.</param>
/// <param name="Readings">One for each slot; NaN where the reading was lost or invalid, or the service was down.</param>
/// <param name="Interval">Seconds between slots, if known.</param>
/// <param name="Start">The time of the first slot.</param>
/// <param name="End">The time of the last.</param>
/// <param name="Overloads">How many of the holes were overloads.</param>
internal sealed record RecordedChannel(Series Series, ReadOnlyMemory<double> Readings, double? Interval, DateTimeOffset Start, DateTimeOffset End, long Overloads)
{
    public const int MostSlots = 1 << 27;

    /// <summary>Null if the period holds no reading of the channel.</summary>
    public static RecordedChannel? Read(RecordingReader recording, string channel, Period period, int mostSlots = MostSlots)
    {
        List<double> slots = [];
        (Series Series, long Start, SlotPosition Last)? sofar = null;
        foreach (Block block in recording.Blocks(channel, period))
        {
            (int from, int to) = (block.IndexAt(period.Start), block.IndexAt(period.End));
            if (from == to)
            {
                continue;
            }

            SlotPosition first = new(block.SequenceId, block.Slot + from, UnixTime.ToTime(block.TimeOf(from)), block.Interval ?? sofar?.Last.Interval);
            if (sofar is { } before && before.Series != block.Series)
            {
                throw new InputException(
                    $"{channel}: its profile, settings or scaling changed at {Period.Format(first.Time)}, and readings from both sides have no common mean. Give --from or --to with that time.");
            }

            long holes = sofar?.Last.After(1).SlotsUntil(first) ?? 0;
            if (slots.Count + holes + to - from > mostSlots)
            {
                throw new InputException($"{channel}: the period spans more than {mostSlots} readings, gaps included, by {Period.Format(first.Time)}. Choose a shorter one with --from and --to.");
            }

            slots.AddRange(Enumerable.Repeat(double.NaN, (int)holes));
            slots.AddRange(block.Readings[from..to]);
            sofar = (block.Series, sofar?.Start ?? block.TimeOf(from), first with { Slot = block.Slot + to - 1, Time = UnixTime.ToTime(block.TimeOf(to - 1)) });
        }

        long overloads = MarkOverloadsAsHoles(CollectionsMarshal.AsSpan(slots));
        return sofar is { } all ? new(all.Series, slots.ToArray(), all.Last.Interval, UnixTime.ToTime(all.Start), all.Last.Time, overloads) : null;
    }

    private static long MarkOverloadsAsHoles(Span<double> slots)
    {
        long overloads = 0;
        foreach (ref double slot in slots)
        {
            if (double.IsInfinity(slot))
            {
                (slot, overloads) = (double.NaN, overloads + 1);
            }
        }

        return overloads;
    }
}
