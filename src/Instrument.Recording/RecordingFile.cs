using System.Globalization;
using Instrument.Core;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>The recording's one file and its format, which docs/recording.md describes.</summary>
internal static class RecordingFile
{
    public const string Name = "recording.sqlite";
    public const int FormatVersion = 1;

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

    public static bool IsDamage(Exception error) => error is InvalidDataException or SqliteException { SqliteErrorCode: Corrupt or NotADatabase };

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

        return Prepared(new Database(path, SqliteOpenMode.ReadWriteCreate), database =>
        {
            database.Execute("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8388608");
            if (IsEmpty(database))
            {
                database.Execute($"BEGIN; {Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}; COMMIT");
            }
        });
    }

    public static Database OpenToRead(string path)
    {
        try
        {
            return Prepared(new Database(path, SqliteOpenMode.ReadOnly), Check);
        }
        catch (SqliteException error) when (!IsDamage(error) && !File.Exists(path + "-wal"))
        {
            // A closed recording in a folder that we may not write to: SQLite cannot make its index file there, and needs none.
            return Prepared(new Database($"{new Uri(Path.GetFullPath(path)).AbsoluteUri}?immutable=1", SqliteOpenMode.ReadOnly), Check);
        }

        void Check(Database database)
        {
            CheckFormat(database, path);
            if (IsEmpty(database))
            {
                throw new InputException($"{path}: nothing has been recorded yet.");
            }
        }
    }

    /// <summary>Renames a damaged file, with its log, to a name that nothing has. Returns that name.</summary>
    public static string SetAside(string path, DateTimeOffset now)
    {
        string stem = Path.Combine(Path.GetDirectoryName(path)!, now.UtcDateTime.ToString("'damaged-'yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture));
        string aside = Enumerable.Range(1, int.MaxValue - 1).Select(copy => copy == 1 ? $"{stem}.sqlite" : $"{stem}-{copy}.sqlite").First(name => !File.Exists(name));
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
            throw new InputException($"{path}: the recording has format {version}, and this program knows formats up to {FormatVersion}. Use a newer version of the program.");
        }
    }

    private static Database Prepared(Database database, Action<Database> prepare)
    {
        try
        {
            prepare(database);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }
}
