using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>
/// Steps through a recording as rows of a table, in constant memory. Readings taken together share a row;
/// those of devices with clocks of their own get rows of their own, and are never interpolated.
/// A channel has a column for each unit that it had, and an item or an instrument that changed has a column of text.
/// </summary>
public sealed class ReadingRows : IReadingRows, IDisposable
{
    private readonly List<(string Channel, string? Unit)> _columns;
    private readonly List<(string Name, IReadOnlyList<Label> Changes)> _labels;
    private readonly List<Cursor> _cursors;
    private readonly double[] _values;
    private readonly Period _period;

    /// <param name="recording">The recording.</param>
    /// <param name="channels">The channels.</param>
    /// <param name="period">The period.</param>
    /// <param name="starts">For channels that are to begin later than the period, when.</param>
    public ReadingRows(
        RecordingReader recording, IReadOnlyList<string> channels, Period period,
        IReadOnlyDictionary<string, DateTimeOffset?>? starts = null)
    {
        Period Own(string channel) => _period with { From = new[] { _period.From, starts?.GetValueOrDefault(channel) }.Max() };

        // Closed at the present end, or reading a live recording might never finish.
        _period = recording.Extent(channels, period) ?? new Period(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch);
        ILookup<string, Series> series = channels.SelectMany(channel => recording.Sequences(channel, Own(channel)))
            .Select(sequence => sequence.Series).Distinct().ToLookup(one => one.Channel);
        _columns =
        [
            .. channels.SelectMany(
                channel => series[channel].Select(one => (channel, one.Unit)).Distinct().DefaultIfEmpty((channel, null))),
        ];
        _labels = ChangedLabels(recording.Provenance, series.SelectMany(all => all).Select(one => one.Device).Distinct());
        _values = new double[_columns.Count];
        _cursors =
            [.. channels.Select(channel => new Cursor(recording.Blocks(channel, Own(channel)).GetEnumerator(), Own(channel), _columns))];
        _cursors.RemoveAll(cursor => !cursor.Advance());

        Channels = [.. _columns.Select(NameOf)];
        Units = [.. _columns.Select(column => column.Unit)];
        LabelNames = [.. _labels.Select(label => label.Name)];
        ChangedChannels = [.. series.Where(all => all.Count() > 1).Select(all => all.Key)];
    }

    public IReadOnlyList<string> Channels { get; }

    public IReadOnlyList<string?> Units { get; }

    public IReadOnlyList<string> LabelNames { get; }

    /// <summary>The channels whose profile, settings, unit or scaling changed within the period.</summary>
    public IReadOnlyList<string> ChangedChannels { get; }

    public long Time { get; private set; }

    public ReadOnlySpan<double> Values => _values;

    public long Count { get; private set; }

    public double Progress => Math.Clamp((double)(Time - _period.Start) / Math.Max(1, _period.End - _period.Start), 0, 1);

    public string? Label(int index) => Provenance.At(_labels[index].Changes, UnixTime.ToTime(Time));

    public bool MoveNext()
    {
        if (_cursors.Count == 0)
        {
            return false;
        }

        Cursor earliest = _cursors[0];
        foreach (Cursor cursor in _cursors)
        {
            bool isEarlier =
                cursor.Block.SequenceId == earliest.Block.SequenceId ? cursor.Slot < earliest.Slot : cursor.Time < earliest.Time;
            earliest = isEarlier ? cursor : earliest;
        }

        Time = earliest.Time;
        Count++;
        TakeRow(earliest.Block.SequenceId, earliest.Slot);
        return true;
    }

    public void Dispose() => _cursors.ForEach(cursor => cursor.Dispose());

    private string NameOf((string Channel, string? Unit) column) =>
        _columns.Count(other => other.Channel == column.Channel) > 1 ? $"{column.Channel} ({column.Unit ?? "no unit"})" : column.Channel;

    private List<(string, IReadOnlyList<Label>)> ChangedLabels(Provenance provenance, IEnumerable<string> devices)
    {
        List<(string Name, IReadOnlyList<Label> Changes)> labels =
            [("deviceUnderTest", provenance.Items), .. devices.Select(device => ($"{device} identity", provenance.Identities(device)))];
        return labels.FindAll(label => label.Changes.Any(change => change.Since > _period.From && change.Since < _period.To));
    }

    private void TakeRow(long sequenceId, long slot)
    {
        Array.Fill(_values, double.NaN);
        for (int i = _cursors.Count - 1; i >= 0; i--)
        {
            Cursor cursor = _cursors[i];
            if (cursor.Block.SequenceId != sequenceId || cursor.Slot != slot)
            {
                continue;
            }

            _values[cursor.Column] = cursor.Value;
            if (!cursor.Advance())
            {
                _cursors.RemoveAt(i);
            }
        }
    }

    private sealed class Cursor(IEnumerator<Block> blocks, Period period, List<(string, string?)> columns) : IDisposable
    {
        private int _index;
        private int _end;

        public int Column { get; private set; }

        public Block Block { get; private set; } = null!;

        public long Slot => Block.Slot + _index;

        public long Time => Block.TimeOf(_index);

        public double Value => Block.Readings[_index];

        public bool Advance()
        {
            _index++;
            while (_index >= _end)
            {
                if (!blocks.MoveNext())
                {
                    return false;
                }

                Block = blocks.Current;
                Column = columns.IndexOf((Block.Series.Channel, Block.Series.Unit));
                _index = Block.IndexAt(period.Start);

                // A series that was written after the columns were chosen has none.
                _end = Column < 0 ? _index : Block.IndexAt(period.End);
            }

            return true;
        }

        public void Dispose() => blocks.Dispose();
    }
}
