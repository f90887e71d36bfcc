using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>Takes a channel's next readings, which follow so many empty slots. It may overwrite them.</summary>
public delegate void SlotReader(long holes, Span<double> readings);

/// <summary>A recorded channel over a period.</summary>
/// <param name="Series">Its name, unit and device.</param>
/// <param name="Interval">Seconds between slots, if known.</param>
/// <param name="Start">The time of the first slot.</param>
/// <param name="End">The time of the last.</param>
/// <param name="Slots">Readings and holes together.</param>
/// <param name="Holes">How many of the slots hold no valid reading, and why.</param>
public sealed record RecordedChannel(Series Series, double? Interval, DateTimeOffset Start, DateTimeOffset End, long Slots, Holes Holes)
{
    public const int MaxSlots = 1 << 27;

    /// <summary>
    /// From <see cref="Read"/>: one for each slot, and NaN where the reading was lost or invalid, or the service was down.
    /// </summary>
    public ReadOnlyMemory<double> Readings { get; init; }

    /// <summary>As <see cref="Scan"/>, and keeps the slots.</summary>
    public static RecordedChannel? Read(RecordingReader recording, string channel, Period period, int maxSlots = MaxSlots)
    {
        List<double> slots = [];
        RecordedChannel? scanned = Scan(recording, channel, period, (holes, readings) =>
        {
            if (slots.Count + holes + readings.Length > maxSlots)
            {
                throw new InputException(
                    $"{channel}: the period spans more than {maxSlots} readings, gaps included. "
                    + "Choose a shorter one with --from and --to.");
            }

            slots.AddRange(Enumerable.Repeat(double.NaN, (int)holes));
            slots.AddRange(readings);
        });
        return scanned is null ? null : scanned with { Readings = slots.ToArray() };
    }

    /// <summary>Hands the readings of a period over, block by block, with NaN for an overload. Null if it holds none.</summary>
    /// <exception cref="InputException">The period holds more than one series.</exception>
    public static RecordedChannel? Scan(RecordingReader recording, string channel, Period period, SlotReader take)
    {
        RecordedChannel? found = null;
        SlotPosition? last = null;
        double[] buffer = [];
        foreach (Block block in recording.Blocks(channel, period))
        {
            (int from, int to) = (block.IndexAt(period.Start), block.IndexAt(period.End));
            if (from == to)
            {
                continue;
            }

            SlotPosition first = block.PositionOf(from) with { Interval = block.Interval ?? last?.Interval };
            found ??= new(block.Series, null, first.Time, first.Time, 0, default);
            if (found.Series != block.Series)
            {
                throw Mixed(channel, RunCause.Setup, first.Time);
            }

            buffer = buffer.Length < to - from ? new double[to - from] : buffer;
            Span<double> readings = buffer.AsSpan(0, to - from);
            block.Readings[from..to].CopyTo(readings);
            long skipped = last?.After(1).SlotsUntil(first) ?? 0;
            Holes holes = (found.Holes with { Missing = found.Holes.Missing + skipped }).Add(readings);
            take(skipped, readings);
            last = block.PositionOf(to - 1) with { Interval = first.Interval };
            found = found with { Interval = first.Interval, End = last.Value.Time, Slots = found.Slots + skipped + readings.Length, Holes = holes };
        }

        return found;
    }

    public static InputException Mixed(string channel, RunCause cause, DateTimeOffset time) => new(
        $"{channel}: {(cause == RunCause.Rate ? "its rate" : "its profile, settings or scaling")} changed at {Period.Format(time)}, "
        + "and readings from both sides have no common mean. Give --from or --to with that time.");
}
