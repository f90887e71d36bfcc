using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>Puts blocks and entries into the file. After any failure it is thrown away, and its open transaction with it.</summary>
internal sealed class RecordingWriter(Database database) : IDisposable
{
    // A slow channel's last row is rewritten until it has this many readings, which just about fill a page.
    private const int SmallBlock = 490;

    private readonly Dictionary<Series, long> _seriesIds = [];
    private readonly Dictionary<Series, (long Id, Block Block)> _tails = [];

    public Database Database => database;

    public void Write(IEnumerable<Block> blocks, IEnumerable<Entry> entries)
    {
        database.Execute("BEGIN IMMEDIATE");
        foreach (Block block in blocks)
        {
            Write(block);
            Summarise(block);
        }

        foreach (Entry entry in entries)
        {
            Write(entry);
        }

        database.Execute("COMMIT");
    }

    /// <summary>Call after deleting blocks. SQLite may give a deleted row's number out again, so that row must not be rewritten.</summary>
    public void ForgetDeletedRows()
    {
        (long first, long last) = (database.Integer("SELECT min(id) FROM blocks"), database.Integer("SELECT max(id) FROM blocks"));
        foreach ((Series series, (_, Block block)) in _tails.Where(tail => tail.Value.Id < first || tail.Value.Id > last).ToList())
        {
            _tails.Remove(series);
            block.Dispose();
        }
    }

    /// <summary>Gives the rows that were still growing their checksums.</summary>
    public void Finish()
    {
        database.Execute("BEGIN IMMEDIATE");
        _tails.Values.ToList().ForEach(tail => Seal(tail.Id, tail.Block));
        _tails.Clear();
        database.Execute("COMMIT");
    }

    public void Dispose() => database.Dispose();

    private void Write(Block block)
    {
        (long Id, Block Block) tail = _tails.GetValueOrDefault(block.Series);
        _tails.Remove(block.Series);
        bool continues = tail.Block is not null && tail.Block.IsContinuedBy(block.SequenceId, block.Slot, block.FirstTime, block.Count);
        if (!continues && tail.Block is not null)
        {
            Seal(tail.Id, tail.Block);
        }

        Block row = continues ? tail.Block! : new Block(block.Series, block.SequenceId, block.Slot, block.FirstTime);
        row.Append(block.Readings, block.LastTime, block.Interval);
        (double min, double max, long valid) = Extremes.Of(row.Readings);
        database.Execute(
            "INSERT OR REPLACE INTO blocks VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)",
            continues ? tail.Id : null,
            IdOf(row.Series),
            row.SequenceId,
            row.Slot,
            row.FirstTime,
            row.LastTime,
            row.Interval,
            row.Count,
            valid,
            min,
            max,
            row.Bytes);
        long id = database.Integer("SELECT last_insert_rowid()");
        if (row.Count < SmallBlock)
        {
            _tails[row.Series] = (id, row);
            return;
        }

        Seal(id, row);
    }

    // Only a row that will not change again gets its checksum, which would otherwise cost a page at every write.
    private void Seal(long id, Block row)
    {
        AddChecksum(Checksum.Blocks, id, Checksum.Of(row.Bytes));
        row.Dispose();
    }

    private int AddChecksum(string kind, long id, long value) =>
        database.Execute("INSERT OR REPLACE INTO checksums VALUES (?1, ?2, ?3)", kind, id, value);

    private int Write(StoredSetting setting)
    {
        long id = database.Integer(
            """
            INSERT INTO settings SELECT NULL, ?1, ?2, ?3, ?4
            WHERE ?4 IS NOT (SELECT content FROM settings WHERE kind = ?2 AND name = ?3 ORDER BY id DESC LIMIT 1) RETURNING id
            """,
            setting.Time, setting.Kind, setting.Name, setting.Content);
        return id == 0 ? 0 : AddChecksum(Checksum.Settings, id, Checksum.Of(setting.Content));
    }

    private int Write(RunCheckpoint checkpoint)
    {
        (long series, SlotPosition next) = (IdOf(checkpoint.Series), checkpoint.Next);
        (long time, long slotTime) = (UnixTime.Microseconds(checkpoint.Time), UnixTime.Microseconds(next.Time));
        return database.Execute(
            "INSERT OR REPLACE INTO checkpoints VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
            checkpoint.Channel, series, time, next.SequenceId, next.Slot, slotTime, next.Interval, checkpoint.State,
            Checksum.Of(series, time, next.SequenceId, next.Slot, slotTime, next.Interval, checkpoint.State));
    }

    private void Summarise(Block block)
    {
        for (int from = 0, to; from < block.Count; from = to)
        {
            long minute = (long)Math.Floor((decimal)block.TimeOf(from) / UnixTime.Minute) * UnixTime.Minute;
            to = Math.Max(from + 1, block.IndexAt(minute + UnixTime.Minute));
            if (Extremes.Of(block.Readings[from..to]) is (double min, double max, > 0 and long valid))
            {
                database.Execute(
                    """
                    INSERT INTO minutes VALUES (NULL, ?1, ?2, ?3, ?4, ?5)
                    ON CONFLICT (series, time) DO UPDATE SET valid = valid + ?3, min = min(min, ?4), max = max(max, ?5)
                    """,
                    IdOf(block.Series), minute, valid, min, max);
            }
        }
    }

    private void Write(Entry entry) => _ = entry switch
    {
        StoredEvent { Event: var e } => database.Execute(
            "INSERT INTO events VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6)", e.Time, e.Kind.Name, e.Text, e.Channel, e.Device, e.Count),
        StoredResult r => database.Execute(
            "INSERT INTO results VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
            IdOf(r.Series), r.Time, r.N, r.Mean, r.S, r.NEff, r.HalfWidth, r.RunN, r.RunMean, r.RunHalfWidth, r.Flags),
        StoredSetting setting => Write(setting),
        RunCheckpoint checkpoint => Write(checkpoint),
        RunEnded ended => database.Execute("DELETE FROM checkpoints WHERE channel = ?1", ended.Channel),
        _ => throw new ArgumentOutOfRangeException(nameof(entry), entry, "The recording has no table for it."),
    };

    private long IdOf(Series series)
    {
        if (!_seriesIds.TryGetValue(series, out long id))
        {
            object?[] key = [series.Channel, series.Unit, series.Device, series.Fingerprint];
            id = database.Integer("SELECT id FROM series WHERE channel = ?1 AND unit IS ?2 AND device = ?3 AND fingerprint = ?4", key);
            _seriesIds[series] = id = id != 0 ? id : database.Integer("INSERT INTO series VALUES (NULL, ?1, ?2, ?3, ?4) RETURNING id", key);
        }

        return id;
    }
}
