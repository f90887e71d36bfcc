using System.Globalization;
using Instrument.Core;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>The recording's one file and its format, which docs/recording.md describes.</summary>
internal static class RecordingFile
{
    public const string Name = "recording.sqlite";
    public const int FormatVersion = 2;

    // "INST" in ASCII.
    private const int ApplicationId = 0x494E5354;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    // Reading every page of a larger file would delay the start; there, damage shows when it is met.
    private const long MaxBytesCheckedAtStart = 64 << 20;

    private const string Tables = """
        CREATE TABLE series (id INTEGER PRIMARY KEY, channel TEXT NOT NULL, unit TEXT, device TEXT NOT NULL, fingerprint TEXT NOT NULL);
        CREATE TABLE blocks (
            id INTEGER PRIMARY KEY, series INTEGER NOT NULL, grid INTEGER NOT NULL, slot INTEGER NOT NULL, time INTEGER NOT NULL,
            last_time INTEGER NOT NULL, interval REAL, count INTEGER NOT NULL, valid INTEGER NOT NULL, min REAL, max REAL, readings BLOB NOT NULL);
        CREATE INDEX blocks_by_time ON blocks (series, last_time, time);
        CREATE TABLE minutes (id INTEGER PRIMARY KEY, series INTEGER NOT NULL, time INTEGER NOT NULL, valid INTEGER NOT NULL, min REAL NOT NULL, max REAL NOT NULL);
        CREATE UNIQUE INDEX minutes_by_time ON minutes (series, time);
        CREATE TABLE results (
            id INTEGER PRIMARY KEY, series INTEGER NOT NULL, time INTEGER NOT NULL, n INTEGER NOT NULL, mean REAL, s REAL, n_eff REAL, half_width REAL,
            run_n INTEGER NOT NULL, run_mean REAL, run_half_width REAL, flags TEXT NOT NULL);
        CREATE INDEX results_by_time ON results (series, time);
        CREATE TABLE events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL, channel TEXT, device TEXT, count INTEGER);
        CREATE INDEX events_by_time ON events (time);
        CREATE TABLE settings (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, content TEXT NOT NULL);
        CREATE TABLE checkpoints (
            channel TEXT PRIMARY KEY, series INTEGER NOT NULL, time INTEGER NOT NULL, grid INTEGER NOT NULL, slot INTEGER NOT NULL,
            slot_time INTEGER NOT NULL, interval REAL, state BLOB NOT NULL);
        """;

    // Format 2 only adds, so that scripts which read or write the tables of format 1 go on working.
    private const string Format2 = """
        CREATE TABLE checksums (kind TEXT NOT NULL, id INTEGER NOT NULL, value INTEGER NOT NULL, PRIMARY KEY (kind, id)) WITHOUT ROWID;
        CREATE TRIGGER block_deleted AFTER DELETE ON blocks BEGIN DELETE FROM checksums WHERE kind = 'blocks' AND id = old.id; END;
        CREATE TRIGGER setting_deleted AFTER DELETE ON settings BEGIN DELETE FROM checksums WHERE kind = 'settings' AND id = old.id; END;
        ALTER TABLE checkpoints ADD COLUMN checksum INTEGER;
        CREATE TABLE clock (id INTEGER PRIMARY KEY, time INTEGER NOT NULL);
        CREATE VIEW provenance AS SELECT DISTINCT series.id AS series, change.time AS time,
            (SELECT json_extract(content, '$.identity') FROM settings
                WHERE kind = 'device' AND name = series.device AND time <= change.time ORDER BY id DESC LIMIT 1) AS instrument,
            (SELECT json_extract(content, '$.deviceUnderTest') FROM settings
                WHERE kind = 'details' AND time <= change.time ORDER BY id DESC LIMIT 1) AS item
            FROM series JOIN settings AS change ON change.kind = 'details' OR (change.kind = 'device' AND change.name = series.device);
        PRAGMA user_version = 2;
        """;

    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or SqliteException { SqliteErrorCode: Corrupt or NotADatabase };

    public static Database OpenToWrite(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > 0 } file)
        {
            // Looked at read-only first, so that a damaged file is set aside exactly as it was found.
            using Database existing = new(path, SqliteOpenMode.ReadOnly);
            CheckFormat(existing, path);
            if (file.Length <= MaxBytesCheckedAtStart && existing.Query("PRAGMA quick_check(1)", row => row.GetString(0)) is not ["ok"])
            {
                throw new InvalidDataException("its pages do not fit together");
            }
        }

        return new Database(path, SqliteOpenMode.ReadWriteCreate).Prepared(database =>
        {
            database.Execute(
                "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; "
                + "PRAGMA journal_size_limit = 8388608");

            // One transaction, so that a kill leaves the old format or the new, and nothing between.
            string steps = (IsEmpty(database), database.Integer("PRAGMA user_version")) switch
            {
                (true, _) => $"{Tables} PRAGMA application_id = {ApplicationId}; {Format2}",
                (_, < 2) => Format2,
                _ => "",
            };
            if (steps.Length > 0)
            {
                database.Execute($"BEGIN IMMEDIATE; {steps} COMMIT");
            }
        });
    }

    public static Database OpenToRead(string path) => Database.OpenToRead(path, database =>
    {
        CheckFormat(database, path);
        if (IsEmpty(database))
        {
            throw new InputException($"{path}: nothing has been recorded yet.");
        }
    });

    /// <summary>Read-only. The pragma makes SQLite accept a file that is shorter than its header says.</summary>
    public static Database OpenDamaged(string path) => Database.OpenToRead(path, database =>
    {
        database.Execute("PRAGMA writable_schema = ON");
        CheckFormat(database, path);
    });

    /// <summary>Renames a damaged file, with its log, to a name that nothing has. Returns that name.</summary>
    public static string SetAside(string path, DateTimeOffset now)
    {
        string stem = Path.Combine(
            Path.GetDirectoryName(path)!, now.UtcDateTime.ToString("'damaged-'yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture));
        string aside = Enumerable.Range(1, int.MaxValue - 1)
            .Select(copy => copy == 1 ? $"{stem}.sqlite" : $"{stem}-{copy}.sqlite")
            .First(name => !File.Exists(name));
        foreach (string suffix in ((string[])["-wal", "-shm", ""]).Where(suffix => File.Exists(path + suffix)))
        {
            File.Move(path + suffix, aside + suffix);
        }

        return aside;
    }

    private static bool IsEmpty(Database database) => database.Integer("SELECT count(*) FROM sqlite_schema") == 0;

    private static void CheckFormat(Database database, string path)
    {
        if (!IsEmpty(database) && database.Integer("PRAGMA application_id") != ApplicationId)
        {
            throw new InvalidDataException("it is another program's database");
        }

        if (database.Integer("PRAGMA user_version") is > FormatVersion and var version)
        {
            throw new InputException(
                $"{path}: the recording has format {version}, and this program knows formats up to {FormatVersion}. "
                + "Use a newer version of the program.");
        }
    }
}
