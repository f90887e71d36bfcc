using System.Runtime.InteropServices;
using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Time;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>
/// The measurements of a folder, in a file of their own: retention and damage to the recording cannot reach them, and several programs
/// may add to them. Each call opens the file, and what it has added is on the disk when it returns.
/// </summary>
public sealed class MeasurementStore(string folder)
{
    public const string FileName = "measurements.sqlite";

    // "INSM" in ASCII.
    private const int ApplicationId = 0x494E534D;
    private const int FormatVersion = 1;

    private const string Tables = """
        CREATE TABLE measurements (
            id INTEGER PRIMARY KEY, batch INTEGER NOT NULL, time INTEGER NOT NULL, item TEXT, channel TEXT NOT NULL, operator TEXT,
            note TEXT, verdict TEXT, checksum INTEGER NOT NULL, result TEXT NOT NULL, context TEXT NOT NULL);
        CREATE INDEX measurements_by_item ON measurements (item);
        CREATE TABLE readings (measurement INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, readings BLOB NOT NULL);
        CREATE TABLE voids (measurement INTEGER PRIMARY KEY, time INTEGER NOT NULL, reason TEXT NOT NULL);
        CREATE TABLE calibrations (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, item TEXT, checksum INTEGER NOT NULL, document TEXT NOT NULL);
        CREATE TABLE points (
            calibration INTEGER NOT NULL, point INTEGER NOT NULL, checksum INTEGER NOT NULL, document TEXT NOT NULL, PRIMARY KEY (calibration, point));
        """;

    private const string Select = """
        SELECT id, batch, measurements.time, item, channel, operator, note, verdict, checksum, result, context, voids.time, reason
        FROM measurements LEFT JOIN voids ON measurement = id
        """;

    private readonly string _path = Path.Combine(folder, FileName);

    public bool Exists => File.Exists(_path);

    /// <summary>Makes sure that measurements can be stored, before any is taken.</summary>
    public void Prepare() => Write(_ => 0);

    /// <summary>Stores channels that were measured together, all or none. Returns their ids.</summary>
    public long[] Add(IReadOnlyList<(StoredMeasurement Measurement, ReadOnlyMemory<double> Readings)> batch) => Write(database =>
    {
        long first = database.Integer("SELECT max(id) FROM measurements") + 1;
        foreach ((int index, (StoredMeasurement given, ReadOnlyMemory<double> readings)) in batch.Index())
        {
            StoredMeasurement one = given with { Id = first + index, Batch = first };
            database.Execute(
                "INSERT INTO measurements VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
                one.Id,
                first,
                one.Time,
                one.Item,
                one.Channel,
                one.Operator,
                one.Note,
                one.Verdict,
                ChecksumOf(one),
                one.Result,
                one.Context);
            byte[] bytes = MemoryMarshal.AsBytes(readings.Span).ToArray();
            database.Execute("INSERT INTO readings VALUES (?1, ?2, ?3)", one.Id, Checksum.Of(bytes), bytes);
        }

        return batch.Select((_, index) => first + index).ToArray();
    });

    /// <summary>Marks a measurement as not to be used. It stays, with the reason.</summary>
    public StoredMeasurement Void(long id, string reason, DateTimeOffset now)
    {
        if (reason.Trim() is not { Length: > 0 and <= 2000 } text)
        {
            throw new InputException("reason: say in 1 to 2000 characters why the measurement is void.");
        }

        if (Find(id).Voided is { } earlier)
        {
            throw new InputException($"Measurement {id} is void already: {earlier.Reason}");
        }

        Write(database => database.Execute("INSERT OR IGNORE INTO voids VALUES (?1, ?2, ?3)", id, now, text));
        return Find(id);
    }

    /// <summary>Oldest first. With a limit, the latest so many.</summary>
    public List<StoredMeasurement> List(MeasurementFilter filter, int limit = int.MaxValue) => List(filter, one => one, limit);

    /// <summary>Without their results and contexts, so that any number fit in memory.</summary>
    public List<StoredMeasurement> Verdicts(MeasurementFilter filter) => List(filter, one => one with { Result = "", Context = "" });

    /// <summary>Keeps only what is made of each.</summary>
    public List<T> List<T>(MeasurementFilter filter, Func<StoredMeasurement, T> select, int limit = int.MaxValue)
    {
        List<T> latestFirst = Read(database => database.Query(
            $"""
            {Select} WHERE (?1 IS NULL OR item = ?1) AND (?2 IS NULL OR channel = ?2) AND (?3 IS NULL OR verdict = ?3)
                AND measurements.time >= ?4 AND measurements.time < ?5 ORDER BY id DESC LIMIT ?6
            """,
            row => select(MeasurementOf(row)),
            filter.Item, filter.Channel, filter.Verdict, filter.Period.Start, filter.Period.End, limit));
        latestFirst.Reverse();
        return latestFirst;
    }

    public StoredMeasurement Find(long id) =>
        Read(database => database.Query($"{Select} WHERE id = ?1", MeasurementOf, id)).FirstOrDefault()
        ?? throw new NotStoredException($"There is no measurement {id} in {folder}.");

    /// <summary>Its slots, less the null, with NaN in a hole; none where they were too many to keep.</summary>
    public double[] Readings(long id) =>
        Read(
            database => database.Query(
                "SELECT checksum, readings FROM readings WHERE measurement = ?1", row => (row.GetInt64(0), (byte[])row[1]), id))
            is [(long checksum, byte[] bytes)] && checksum == Checksum.Of(bytes)
            ? MemoryMarshal.Cast<byte, double>(bytes).ToArray()
            : throw new InputException($"{_path}: the readings of measurement {id} are damaged.");

    /// <summary>Begins a calibration, and returns its id.</summary>
    public long AddCalibration(DateTimeOffset time, string? item, string document) => Write(database => database.Integer(
        "INSERT INTO calibrations VALUES (NULL, ?1, ?2, ?3, ?4) RETURNING id", time, item, Checksum.Of(document), document));

    /// <summary>A point cannot be stored twice, so two programs cannot go on with one calibration.</summary>
    public void AddPoint(long calibration, int index, string document) => Write(database => database.Execute(
        "INSERT INTO points VALUES (?1, ?2, ?3, ?4)", calibration, index, Checksum.Of(document), document));

    public List<string> Points(long calibration) => Read(database => database.Query(
        "SELECT checksum, document FROM points WHERE calibration = ?1 ORDER BY point",
        row => row.GetInt64(0) == Checksum.Of(row.GetString(1))
            ? row.GetString(1)
            : throw new InputException($"{_path}: calibration {calibration} is damaged. Restore the file from a backup."),
        calibration));

    /// <summary>Oldest first.</summary>
    public List<StoredCalibration> Calibrations(string? item = null, long? id = null) => Read(database => database.Query(
        "SELECT id, time, item, checksum, document FROM calibrations WHERE (?1 IS NULL OR item = ?1) AND (?2 IS NULL OR id = ?2) "
        + "ORDER BY id",
        row => row.GetInt64(3) == Checksum.Of(row.GetString(4))
            ? new StoredCalibration(row.GetInt64(0), UnixTime.ToTime(row.GetInt64(1)), row[2] as string, row.GetString(4))
            : throw new InputException($"{_path}: calibration {row.GetInt64(0)} is damaged. Restore the file from a backup."),
        item, id));

    private static long ChecksumOf(StoredMeasurement one) => Checksum.Of(JsonSerializer.Serialize<object?[]>(
        [one.Id, one.Batch, UnixTime.Microseconds(one.Time), one.Item, one.Channel, one.Operator, one.Note, one.Verdict, one.Result, one.Context]));

    private static StoredMeasurement MeasurementOf(SqliteDataReader row)
    {
        DateTimeOffset time = UnixTime.ToTime(UnixTime.IsTime(row.GetInt64(2)) ? row.GetInt64(2) : 0);
        StoredMeasurement one = new(time, row.GetString(4), row.GetString(9), row.GetString(10))
        {
            Id = row.GetInt64(0),
            Batch = row.GetInt64(1),
            Item = row[3] as string,
            Operator = row[5] as string,
            Note = row[6] as string,
            Verdict = row[7] as string,
            Voided = row[11] is long voided ? new(UnixTime.ToTime(voided), row.GetString(12)) : null,
        };
        return ChecksumOf(one) == row.GetInt64(8) ? one : one with { IsDamaged = true, Verdict = null, Result = "{}", Context = "{}" };
    }

    private static void Create(Database database)
    {
        database.Execute($"{Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}");
        foreach (string table in (string[])["measurements", "readings", "voids", "calibrations", "points"])
        {
            foreach (string change in (string[])["UPDATE", "DELETE"])
            {
                database.Execute(
                    $"CREATE TRIGGER no_{change}_of_{table} BEFORE {change} ON {table} BEGIN SELECT RAISE(ABORT, 'append only'); END");
            }
        }
    }

    private bool IsEmpty(Database database)
    {
        if (database.Integer("SELECT count(*) FROM sqlite_schema") == 0)
        {
            return true;
        }

        return database.Integer("PRAGMA application_id") == ApplicationId && database.Integer("PRAGMA user_version") <= FormatVersion
            ? false
            : throw new InputException($"{_path}: it is another program's file, or a newer version's. Use that version.");
    }

    private T Write<T>(Func<Database, T> write)
    {
        try
        {
            Directory.CreateDirectory(folder);
            using Database database = new(_path, SqliteOpenMode.ReadWriteCreate);
            database.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; BEGIN IMMEDIATE");
            if (IsEmpty(database))
            {
                Create(database);
            }

            T result = write(database);
            database.Execute("COMMIT");
            return result;
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new EquipmentException(
                $"{_path}: nothing was stored. {error.Message.TrimEnd('.')}. Check that the disk has room and can be written.", error);
        }
    }

    private List<T> Read<T>(Func<Database, List<T>> read)
    {
        try
        {
            using Database? database = Exists ? Database.OpenToRead(_path, _ => { }) : null;
            return database is null || IsEmpty(database) ? [] : read(database);
        }
        catch (SqliteException error)
        {
            throw RecordingFile.IsDamage(error)
                ? new InputException($"{_path}: damaged ({error.Message.TrimEnd('.')}). Restore it from a backup.", error)
                : new EquipmentException($"{_path}: cannot be read. {error.Message}", error);
        }
    }
}

/// <summary>No stored measurement or calibration has the id that was asked for.</summary>
public sealed class NotStoredException(string message) : InputException(message);
