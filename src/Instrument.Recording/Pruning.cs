namespace Instrument.Recording;

/// <summary>Deletes what is too old or too much, a little at a time, so that it never holds up the next readings.</summary>
internal sealed class Pruning(RecordingWriter writer, TimeProvider time, RetentionClock clock)
{
    /// <summary>2020-01-01. An earlier stamp comes from a clock that was not set, and says nothing about its row's age.</summary>
    public const long EarliestTime = 1_577_836_800_000_000;

    private const int MaxRowsPerPass = 2000;
    private const int MaxPagesFreedPerPass = 2000;
    private const int BytesPerSummaryRow = 120;

    private static readonly string[] Summaries = ["results", "minutes", "events"];

    private readonly Database _database = writer.Database;
    private readonly Dictionary<string, long> _firstDated = [];
    private (long Bytes, long LastId) _eventText;

    /// <summary>Returns whether readings went for lack of room.</summary>
    public bool Apply(Retention retention)
    {
        long oldestBlock = _database.Integer("SELECT min(id) FROM blocks");
        _database.Execute("BEGIN IMMEDIATE");
        DateTimeOffset now = clock.Read(_database);
        DeleteOlder("blocks", "last_time", now - (retention.KeepReadings ?? retention.KeepResults));
        Array.ForEach(Summaries, table => DeleteOlder(table, "time", now - retention.KeepResults));
        bool isFull = MakeRoom(retention.MaxBytes);
        _database.Execute("COMMIT");
        if (_database.Integer("SELECT min(id) FROM blocks") != oldestBlock)
        {
            writer.ForgetDeletedRows();
        }

        // Free pages are used again; they go back to the disk only where the limit was lowered.
        long size = _database.Integer("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
        if (size > retention.MaxBytes + CheckpointBytes() + (16 << 20))
        {
            _database.Query($"PRAGMA incremental_vacuum({MaxPagesFreedPerPass})", _ => 0);
        }

        return isFull;
    }

    // Rows go in the order they came. Those from a wrong clock go with the first old row behind them, and hold none up.
    private void DeleteOlder(string table, string column, DateTimeOffset? limit)
    {
        if (limit is null)
        {
            return;
        }

        DateTimeOffset future = time.GetUtcNow().AddDays(1);
        long from = Math.Min(_firstDated.GetValueOrDefault(table), _database.Integer($"SELECT max(id) FROM {table}"));
        long first = _database.Integer(
            $"SELECT id FROM {table} WHERE id >= ?1 AND +{column} BETWEEN ?2 AND ?3 ORDER BY id LIMIT 1", from, EarliestTime, future);
        _firstDated[table] = first;
        if (_database.Integer($"SELECT {column} < ?2 FROM {table} WHERE id = ?1", first, limit) == 1)
        {
            long end = _database.Integer($"SELECT min(id) FROM {table}") + MaxRowsPerPass;
            long last =
                _database.Integer($"SELECT max(id) FROM {table} WHERE id < ?1 AND +{column} BETWEEN ?2 AND ?3", end, EarliestTime, limit);
            Delete(table, $"id < ?1 AND +{column} NOT BETWEEN ?2 AND ?3", Math.Min(Math.Max(first, last) + 1, end), limit, future);
            _firstDated.Remove(table);
        }
    }

    private int Delete(string table, string condition, params object?[] values)
    {
        if (table != "events")
        {
            return _database.Execute($"DELETE FROM {table} WHERE {condition}", values);
        }

        CountEventText();
        List<long> lengths =
            _database.Query($"DELETE FROM events WHERE {condition} RETURNING octet_length(text)", row => row.GetInt64(0), values);
        _eventText = (_eventText.Bytes - lengths.Sum(), _database.Integer("SELECT max(id) FROM events"));
        return lengths.Count;
    }

    private void CountEventText() => _eventText = (
        _eventText.Bytes + _database.Integer("SELECT sum(octet_length(text)) FROM events WHERE id > ?1", _eventText.LastId),
        _database.Integer("SELECT max(id) FROM events"));

    private long UsedBytes() =>
        _database.Integer(
            "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size")
        - CheckpointBytes();

    // They cannot be deleted, so under a small limit they would leave no room for any reading.
    private long CheckpointBytes() => _database.Integer("SELECT sum(length(state)) FROM checkpoints");

    // A long text may leave half of its page empty.
    private long BytesOf(string summary) =>
        (BytesPerSummaryRow * _database.Integer($"SELECT (SELECT max(id) FROM {summary}) - (SELECT min(id) FROM {summary}) + 1"))
        + (summary == "events" ? 2 * _eventText.Bytes : 0);

    /// <summary>
    /// Raw readings go first, but the summaries may take only half the room, or in the end no reading would be kept at all.
    /// </summary>
    private bool MakeRoom(long maxBytes)
    {
        const int Step = 16;
        int deleted = 0;
        for (; deleted < MaxRowsPerPass && UsedBytes() > maxBytes; deleted += Step)
        {
            CountEventText();
            string table = Summaries.Sum(BytesOf) > maxBytes / 2 ? Summaries.MaxBy(BytesOf)! : "blocks";
            if (Delete(table, $"id IN (SELECT id FROM {table} ORDER BY id LIMIT {Step})") == 0)
            {
                break;
            }
        }

        return deleted > 0;
    }
}
