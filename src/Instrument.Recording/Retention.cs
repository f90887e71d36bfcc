namespace Instrument.Recording;

/// <summary>What a recording keeps. By default nothing goes for its age, so that a wrong date cannot empty it.</summary>
/// <param name="MaxBytes">The size at which the oldest raw readings make room.</param>
/// <param name="KeepReadings">The age at which raw readings go.</param>
/// <param name="KeepResults">The age at which results, events and the minutes' extremes go.</param>
public sealed record Retention(long MaxBytes = 2_000_000_000, TimeSpan? KeepReadings = null, TimeSpan? KeepResults = null)
{
    // Bounds on one pass, which must not hold up the next readings.
    private const int MaxRowsPerPass = 2000;
    private const int MaxPagesFreedPerPass = 2000;
    private const int BytesPerSummaryRow = 120;

    private static readonly string[] Summaries = ["results", "minutes", "events"];

    /// <summary>Deletes what is too old or too much. Returns whether readings went for lack of room.</summary>
    internal bool Apply(RecordingWriter writer, DateTimeOffset now)
    {
        Database database = writer.Database;
        long oldestBlock = database.Integer("SELECT min(id) FROM blocks");
        database.Execute("BEGIN IMMEDIATE");
        DeleteOlder(database, "blocks", "last_time", now - (KeepReadings ?? KeepResults));
        Array.ForEach(Summaries, table => DeleteOlder(database, table, "time", now - KeepResults));
        bool full = MakeRoom(database);
        database.Execute("COMMIT");
        if (database.Integer("SELECT min(id) FROM blocks") != oldestBlock)
        {
            writer.ForgetDeletedRows();
        }

        // Free pages are used again; they go back to the disk only where the limit was lowered.
        if (database.Integer("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size") > MaxBytes + CheckpointBytes(database) + (16 << 20))
        {
            database.Query($"PRAGMA incremental_vacuum({MaxPagesFreedPerPass})", _ => 0);
        }

        return full;
    }

    private static void DeleteOlder(Database database, string table, string column, DateTimeOffset? limit)
    {
        if (limit is not null && database.Integer($"SELECT {column} < ?1 FROM {table} ORDER BY id LIMIT 1", limit) == 1)
        {
            database.Execute($"DELETE FROM {table} WHERE id < (SELECT min(id) FROM {table}) + {MaxRowsPerPass} AND {column} < ?1", limit);
        }
    }

    private static long UsedBytes(Database database) =>
        database.Integer("SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size") - CheckpointBytes(database);

    // They cannot be deleted, so under a small limit they would leave no room for any reading.
    private static long CheckpointBytes(Database database) => database.Integer("SELECT sum(length(state)) FROM checkpoints");

    private static long Rows(Database database, string table) => database.Integer($"SELECT (SELECT max(id) FROM {table}) - (SELECT min(id) FROM {table}) + 1");

    /// <summary>Raw readings go first, but the summaries may take only half the room, or in the end no reading would be kept at all.</summary>
    private bool MakeRoom(Database database)
    {
        const int Step = 16;
        int deleted = 0;
        for (; deleted < MaxRowsPerPass && UsedBytes(database) > MaxBytes; deleted += Step)
        {
            bool summariesTooLarge = Summaries.Sum(table => Rows(database, table)) * BytesPerSummaryRow > MaxBytes / 2;
            string table = summariesTooLarge ? Summaries.MaxBy(table => Rows(database, table))! : "blocks";
            if (database.Execute($"DELETE FROM {table} WHERE id IN (SELECT id FROM {table} ORDER BY id LIMIT {Step})") == 0)
            {
                break;
            }
        }

        return deleted > 0;
    }
}
