using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>
/// Steps through a recording as rows of a table, in constant memory. Readings taken together share a row;
/// those of devices with clocks of their own get rows of their own, and are never interpolated.
/// </summary>
internal sealed class ReadingRows : IReadingRows, IDisposable
{
    private readonly List<Cursor> _cursors;
    private readonly double[] _values;
    private readonly Period _period;

    public ReadingRows(RecordingReader recording, IReadOnlyList<string> channels, Period period)
    {
        // Closed at the present end, or reading a live recording might never finish.
        _period = recording.Extent(channels, period) ?? new Period(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch);
        (Channels, _values) = (channels, new double[channels.Count]);
        _cursors = [.. channels.Select((channel, column) => new Cursor(recording.Blocks(channel, _period).GetEnumerator(), period, column))];
        _cursors.RemoveAll(cursor => !cursor.Advance());
        string?[] units = new string?[channels.Count];
        _cursors.ForEach(cursor => units[cursor.Column] = cursor.Block.Series.Unit);
        Units = units;
    }

    public IReadOnlyList<string> Channels { get; }

    /// <summary>Each channel's unit at the start of the period.</summary>
    public IReadOnlyList<string?> Units { get; }

    /// <summary>The channels whose profile, settings or scaling have changed within the rows read so far.</summary>
    public SortedSet<string> ChangedChannels { get; } = [];

    /// <summary>The row's time, in microseconds since 1970 UTC.</summary>
    public long Time { get; private set; }

    /// <summary>The row's readings; not finite where a channel has no valid one.</summary>
    public ReadOnlySpan<double> Values => _values;

    public long Count { get; private set; }

    /// <summary>The part of the period behind us, from 0 to 1.</summary>
    public double Progress => Math.Clamp((double)(Time - _period.Start) / Math.Max(1, _period.End - _period.Start), 0, 1);

    public bool MoveNext()
    {
        if (_cursors.Count == 0)
        {
            return false;
        }

        Cursor earliest = _cursors[0];
        foreach (Cursor cursor in _cursors)
        {
            earliest = (cursor.Block.SequenceId == earliest.Block.SequenceId ? cursor.Slot < earliest.Slot : cursor.Time < earliest.Time) ? cursor : earliest;
        }

        (Time, Count) = (earliest.Time, Count + 1);
        TakeRow(earliest.Block.SequenceId, earliest.Slot);
        return true;
    }

    public void Dispose() => _cursors.ForEach(cursor => cursor.Dispose());

    private void TakeRow(long grid, long slot)
    {
        Array.Fill(_values, double.NaN);
        for (int i = _cursors.Count - 1; i >= 0; i--)
        {
            Cursor cursor = _cursors[i];
            if (cursor.Block.SequenceId == grid && cursor.Slot == slot)
            {
                Series series = cursor.Block.Series;
                _values[cursor.Column] = cursor.Value;
                if (!cursor.Advance())
                {
                    _cursors.RemoveAt(i);
                }
                else if (!ReferenceEquals(series, cursor.Block.Series))
                {
                    ChangedChannels.Add(series.Channel);
                }
            }
        }
    }

    private sealed class Cursor(IEnumerator<Block> blocks, Period period, int column) : IDisposable
    {
        private int _index;
        private int _end;

        public int Column => column;

        public Block Block { get; private set; } = null!;

        public long Slot => Block.Slot + _index;

        public long Time => Block.TimeOf(_index);

        public double Value => Block.Readings[_index];

        public bool Advance()
        {
            for (_index++; _index >= _end; (_index, _end) = (Block.IndexAt(period.Start), Block.IndexAt(period.End)))
            {
                if (!blocks.MoveNext())
                {
                    return false;
                }

                Block = blocks.Current;
            }

            return true;
        }

        public void Dispose() => blocks.Dispose();
    }
}
