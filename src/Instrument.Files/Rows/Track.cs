using System.Runtime.CompilerServices;
using Instrument.Files.Time;

namespace Instrument.Files.Rows;

/// <summary>Channels that share their rows, and so one grid of slots.</summary>
internal sealed class Track(ChannelStore[] stores, Timeline? timeline)
{
    private long _spilled;
    private bool _shortened;

    /// <summary>Null unless they are kept. One for each row, and after <see cref="Arrange"/> one for each slot.</summary>
    public List<RowPlace>? Places { get; set; }

    public ChannelStore[] Stores => stores;

    public Timeline? Timeline => timeline;

    public long Rows { get; private set; }

    public long HeldReadings => (Rows - _spilled) * stores.Length;

    public FileTiming Timing => timeline is null ? new FileTiming() : timeline.Timing with { GapsShortened = _shortened };

    /// <summary>Takes the channels' values from a row's, which stand by column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, double[] row)
    {
        timeline?.Add(time);
        foreach (ChannelStore store in stores)
        {
            store.Add(row[store.Index]);
        }

        Rows++;
    }

    public void DropLast(int rows)
    {
        timeline?.DropLast(rows);
        Array.ForEach(stores, store => store.DropLast(rows));
        Places?.RemoveRange(Places.Count - rows, rows);
        Rows -= rows;
    }

    /// <summary>Hands the rows whose place in time is settled to the channels' sinks.</summary>
    public void Spill(Func<string, IColumnSink> createSink, bool isLast)
    {
        timeline?.JudgeEarlyRows();
        if (isLast)
        {
            timeline?.JudgeAllRows();
        }

        long settled = timeline?.JudgedRows ?? Rows;
        List<RowGap> gaps = [];
        while (timeline is not null && timeline.Gaps.TryDequeue(out RowGap? gap))
        {
            gaps.Add(gap with { Row = gap.Row - _spilled });
        }

        foreach (ChannelStore store in stores)
        {
            store.Spill((int)(settled - _spilled), gaps, createSink);
        }

        _spilled = settled;
    }

    /// <summary>Puts the rows in time order and opens the gaps, to at most this many slots or as many as there are rows.</summary>
    public void Arrange(long mostGapSlots)
    {
        if (timeline is null)
        {
            return;
        }

        int[]? order = timeline.SortIfShuffled();
        timeline.JudgeAllRows();
        List<RowGap> gaps = Shorten([.. timeline.Gaps], Math.Max(mostGapSlots, Rows));
        Places = Places is null ? null : InSlots(Places, order, gaps);
        foreach (ChannelStore store in stores)
        {
            if (order is not null)
            {
                store.Reorder(order);
            }

            if (gaps.Count > 0)
            {
                store.OpenGaps(gaps);
            }

            if (Timing.Reversed)
            {
                store.Reverse();
            }
        }
    }

    private List<RowPlace> InSlots(List<RowPlace> rows, int[]? order, List<RowGap> gaps)
    {
        List<RowPlace> slots = new(rows.Count);
        for (int row = 0, gap = 0; row < rows.Count; row++)
        {
            for (; gap < gaps.Count && gaps[gap].Row == row; gap++)
            {
                slots.AddRange(Enumerable.Repeat(new RowPlace(-1, double.NaN), (int)gaps[gap].Slots));
            }

            slots.Add(rows[order?[row] ?? row]);
        }

        slots.Reverse(0, Timing.Reversed ? slots.Count : 0);
        return slots;
    }

    private List<RowGap> Shorten(List<RowGap> gaps, long most)
    {
        long longest = most;
        while (longest > 1 && gaps.Sum(gap => Math.Min(gap.Slots, longest)) > most)
        {
            longest /= 2;
        }

        _shortened = gaps.Exists(gap => gap.Slots > longest);
        return gaps.ConvertAll(gap => gap with { Slots = Math.Min(gap.Slots, longest) });
    }
}
