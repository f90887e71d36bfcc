using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>What waits for the disk. Adding never waits for it; once full, the backlog drops what is new and counts it.</summary>
internal sealed class Backlog(long maxBytes)
{
    private const int MaxEntries = 100_000;
    private const int BytesPerBlock = 256;

    private readonly Lock _gate = new();
    private readonly Dictionary<Series, Block> _growing = [];
    private readonly List<Block> _blocks = [];
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, RunEntry> _checkpoints = [];
    private long _bytes;
    private long _droppedReadings;
    private long _droppedEntries;

    public long DroppedReadings => Interlocked.Read(ref _droppedReadings);

    public bool IsFilling => Interlocked.Read(ref _bytes) > maxBytes / 16;

    public long DroppedEntries => Interlocked.Read(ref _droppedEntries);

    public void Add(Series series, ReadingBlock block)
    {
        ReadOnlySpan<double> readings = block.Values.Span;
        lock (_gate)
        {
            for (int from = 0; from < readings.Length; from += Block.MaxReadings)
            {
                AddPart(series, block.Start.After(from), readings.Slice(from, Math.Min(Block.MaxReadings, readings.Length - from)));
            }
        }
    }

    public void Add(Entry entry)
    {
        lock (_gate)
        {
            if (entry is RunEntry checkpoint)
            {
                _checkpoints[checkpoint.Channel] = checkpoint;
            }
            else if (_entries.Count < (entry is StoredResult ? MaxEntries / 2 : MaxEntries))
            {
                _entries.Add(entry);
            }
            else
            {
                _droppedEntries++;
            }
        }
    }

    /// <summary>Hands over everything that waits, and forgets it only if <paramref name="write"/> returns. One caller at a time.</summary>
    public void Drain(Action<IReadOnlyList<Block>, IReadOnlyList<Entry>> write)
    {
        Block[] blocks;
        Entry[] entries;
        RunEntry[] checkpoints;
        lock (_gate)
        {
            _growing.Clear();
            (blocks, entries, checkpoints) = ([.. _blocks], [.. _entries], [.. _checkpoints.Values]);
        }

        // In parts, so that a long backlog needs no long log and can use whatever room there is.
        foreach (Block[] part in blocks.Chunk(128))
        {
            write(part, []);
            lock (_gate)
            {
                _blocks.RemoveRange(0, part.Length);
                _bytes -= part.Sum(block => (long)block.Bytes.Count + BytesPerBlock);
            }

            Array.ForEach(part, block => block.Dispose());
        }

        if (entries.Length + checkpoints.Length > 0)
        {
            write([], [.. entries, .. checkpoints]);
            lock (_gate)
            {
                _entries.RemoveRange(0, entries.Length);
                foreach (RunEntry written in checkpoints.Where(written => ReferenceEquals(written, _checkpoints[written.Channel])))
                {
                    _checkpoints.Remove(written.Channel);
                }
            }
        }
    }

    private void AddPart(Series series, SlotPosition position, ReadOnlySpan<double> readings)
    {
        if (_bytes >= maxBytes)
        {
            _droppedReadings += readings.Length;
            return;
        }

        long time = UnixTime.Microseconds(position.Time);
        if (!_growing.TryGetValue(series, out Block? block)
            || !block.IsContinuedBy(position.SequenceId, position.Slot, time, readings.Length))
        {
            _blocks.Add(_growing[series] = block = new Block(series, position.SequenceId, position.Slot, time));
            _bytes += BytesPerBlock;
        }

        block.Append(readings, UnixTime.Microseconds(position.After(readings.Length - 1).Time), position.Interval);
        _bytes += readings.Length * sizeof(double);
    }
}
