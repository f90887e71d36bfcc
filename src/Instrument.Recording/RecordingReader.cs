using System.Runtime.InteropServices;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>Reads a recording, also while a service writes it. Not thread-safe.</summary>
public sealed class RecordingReader : IDisposable
{
    /// <summary>The condition for the rows of the channel that is the query's first value.</summary>
    internal const string OfChannel = "series IN (SELECT id FROM series WHERE channel = ?1)";

    private readonly string _path;
    private readonly Database _database;
    private readonly bool _hasChecksums;
    private readonly Dictionary<long, Series> _series = [];

    /// <param name="place">The recording's folder, or its file.</param>
    public RecordingReader(string place)
    {
        _path = PathOf(place);
        _database = Guarded(() => RecordingFile.OpenToRead(_path));
        _hasChecksums = Guarded(() => _database.Integer("PRAGMA user_version")) >= 2;
    }

    /// <summary>As it was when first asked for.</summary>
    public Provenance Provenance => field ??= Provenance.Read(this);

    public static bool Exists(string folder) => File.Exists(Path.Combine(folder, RecordingFile.Name));

    internal static string PathOf(string place)
    {
        string path = File.Exists(place) ? place : Path.Combine(place, RecordingFile.Name);
        return File.Exists(path)
            ? path
            : throw new InputException(
                $"{place}: no recording here. Name the folder that holds {RecordingFile.Name}: the one given to 'run' with --data.");
    }

    /// <summary>Whether a path is meant as a recording rather than as a file of readings.</summary>
    public static bool IsRecording(string place) =>
        Directory.Exists(place) || Path.GetExtension(place) == Path.GetExtension(RecordingFile.Name);

    /// <summary>Every channel ever recorded, in the order of their first appearance.</summary>
    public List<string> Channels() => Query("SELECT channel FROM series GROUP BY channel ORDER BY min(id)", row => row.GetString(0));

    /// <summary>The channels asked for, by name or by number from 1; all of them if none is.</summary>
    public List<string> Choose(IReadOnlyCollection<string> wanted)
    {
        List<string> known = Channels();
        return wanted.Count == 0 ? known : [.. wanted.Select(Find).Distinct()];

        string Find(string name) =>
            NameOrNumber.Find(name, known) is { } index
            ? known[index]
            : throw new InputException(
                $"{_path}: no channel '{name}' was recorded. {(known.Count > 0 ? Spelling.Hint(name, known) : "It holds none yet.")}");
    }

    /// <summary>The blocks that touch a period, in the order they were measured. Each is valid until the next is asked for.</summary>
    public IEnumerable<Block> Blocks(string channel, Period period)
    {
        foreach (long id in
            Query(
                $"SELECT id FROM blocks WHERE {OfChannel} AND last_time >= ?2 AND time < ?3 ORDER BY id",
                row => row.GetInt64(0),
                channel,
                period.Start,
                period.End))
        {
            using Block? block = ReadBlock(id);
            if (block is not null)
            {
                yield return block;
            }
        }
    }

    /// <summary>From the first to just after the last raw reading of these channels within a period; null if there is none.</summary>
    public Period? Extent(IEnumerable<string> channels, Period period)
    {
        (long From, long To)[] extents = [.. channels.SelectMany(channel => Query(
            $"SELECT min(time), max(last_time) FROM blocks WHERE {OfChannel} AND last_time >= ?2 AND time < ?3 HAVING count(*) > 0",
            row => (Math.Max(row.GetInt64(0), period.Start), Math.Min(row.GetInt64(1) + 1, period.End)),
            channel, period.Start, period.End))];
        return extents.Length == 0
            ? null
            : new Period(UnixTime.ToTime(extents.Min(extent => extent.From)), UnixTime.ToTime(extents.Max(extent => extent.To)));
    }

    /// <summary>The devices that have ever fed a channel.</summary>
    public List<string> Devices(string channel) =>
        Query("SELECT DISTINCT device FROM series WHERE channel = ?1", row => row.GetString(0), channel);

    /// <summary>About how many slots a channel's readings of a period span, gaps included.</summary>
    public double Slots(string channel, Period period) => Query(
        $"""
        SELECT (min(max(last_time), ?3) - max(min(time), ?2)) / 1e6 / coalesce(min(interval), 1) FROM blocks
        WHERE {OfChannel} AND last_time >= ?2 AND time < ?3
        """,
        row => row[0] as double? ?? 0,
        channel, period.Start, period.End)[0];

    /// <summary>Every setting of one kind, oldest first.</summary>
    public List<StoredSetting> Settings(string kind) => Query(
        $"SELECT time, kind, name, content, {ChecksumOf(Checksum.Settings)} FROM settings WHERE kind = ?1 ORDER BY id", SettingOf, kind);

    /// <summary>
    /// The latest events of a period, oldest first. A channel's events include those of its device and of the whole stand.
    /// </summary>
    public List<StandEvent> Events(Period period, string? channel = null, int limit = 1000) => Query(
        """
        SELECT * FROM (
            SELECT time, kind, text, channel, device, count, id FROM events WHERE time >= ?2 AND time < ?3
            AND (?1 IS NULL OR channel = ?1 OR (channel IS NULL AND (device IS NULL OR device IN (SELECT device FROM series WHERE channel = ?1))))
            ORDER BY time DESC, id DESC LIMIT ?4)
        ORDER BY time, id
        """,
        row => new StandEvent(
            Time(row, 0), new EventKind(row.GetString(1)), row.GetString(2), row[3] as string, row[4] as string, row[5] as long?),
        channel, period.Start, period.End, limit);

    /// <summary>The settings in force at the start of a period, and those that came into force during it, oldest first.</summary>
    public List<StoredSetting> Settings(Period period) => Query(
        $"""
        SELECT time, kind, name, content, {ChecksumOf(Checksum.Settings)} FROM settings
        WHERE (time > ?1 AND time < ?2) OR id IN (SELECT max(id) FROM settings WHERE time <= ?1 GROUP BY kind, name) ORDER BY id
        """,
        SettingOf,
        period.Start, period.End);

    /// <summary>The stored results of a period: the last of every <paramref name="step"/> microseconds.</summary>
    public List<StoredResult> Results(string channel, Period period, long step = 1) => Query(
        $"""
        SELECT time, series, n, mean, s, n_eff, half_width, run_n, run_mean, run_half_width, flags FROM results
        WHERE id IN (SELECT max(id) FROM results WHERE {OfChannel} AND time >= ?2 AND time < ?3 GROUP BY time / ?4) ORDER BY id
        """,
        row => new StoredResult(
            Time(row, 0),
            SeriesOf(row.GetInt64(1)),
            row.GetInt64(2),
            row[3] as double?,
            row[4] as double?,
            row[5] as double?,
            row[6] as double?,
            row.GetInt64(7), row[8] as double?, row[9] as double?, row.GetString(10)),
        channel, period.Start, period.End, step);

    /// <summary>Each channel's; null for one that is damaged.</summary>
    public Dictionary<string, RunCheckpoint?> Checkpoints() => Query("SELECT channel FROM checkpoints", row => row.GetString(0))
        .ToDictionary(channel => channel, CheckpointOf);

    /// <summary>Null if retention has taken the block since it was listed.</summary>
    internal Block? ReadBlock(long id) => Query(
        "SELECT series, grid, slot, time, last_time, interval, readings, min, max, "
        + $"{ChecksumOf(Checksum.Blocks)} FROM blocks WHERE id = ?1",
        row =>
        {
            byte[] bytes = (byte[])row[6];
            Span<double> readings = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());

            // Without a checksum, a page that has turned to zeros still shows against the extremes.
            if (row[9] is long checksum ? checksum != Checksum.Of(bytes) : (row[7] is > 0.0 || row[8] is < 0.0) && readings.Contains(0))
            {
                throw new InvalidDataException($"the readings of block {id} have changed");
            }

            Block block = new(SeriesOf(row.GetInt64(0)), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3));
            block.Append(readings, row.GetInt64(4), row[5] as double?);
            return block;
        },
        id).FirstOrDefault();

    internal List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values) =>
        Guarded(() => _database.Query(sql, read, values));

    public void Dispose() => _database.Dispose();

    /// <summary>In the order they were measured.</summary>
    internal List<BlockSequence> Sequences(string channel, Period period)
    {
        List<BlockSequence> sequences = [];
        (long Series, long SequenceId)? last = null;
        Query(
            $"SELECT series, grid, time, last_time, interval FROM blocks WHERE {OfChannel} AND last_time >= ?2 AND time < ?3 ORDER BY id",
            row =>
            {
                if (last != (row.GetInt64(0), row.GetInt64(1)))
                {
                    last = (row.GetInt64(0), row.GetInt64(1));
                    sequences.Add(new(SeriesOf(row.GetInt64(0)), row.GetInt64(2), 0, null));
                }

                sequences[^1] = sequences[^1] with { LastTime = row.GetInt64(3), Interval = row[4] as double? };
                return true;
            },
            channel, period.Start, period.End);
        return sequences;
    }

    /// <summary>The sample interval that was last known in a period.</summary>
    public double? IntervalIn(string channel, Period period) =>
        Sequences(channel, period).FindLast(found => found.Interval is not null)?.Interval;

    /// <summary>The series of a period's first reading; null if it lies wholly between two readings.</summary>
    public Series? SeriesIn(string channel, Period period) =>
        Blocks(channel, period)
            .Where(block => block.IndexAt(period.Start) < block.IndexAt(period.End))
            .Select(block => block.Series)
            .FirstOrDefault();

    private static DateTimeOffset Time(SqliteDataReader row, int column) =>
        row[column] is long time && UnixTime.IsTime(time)
            ? UnixTime.ToTime(time)
            : throw new InvalidDataException("a time is out of range");

    private static StoredSetting SettingOf(SqliteDataReader row) => new(Time(row, 0), row.GetString(1), row.GetString(2), row.GetString(3))
    {
        IsDamaged = row[4] is long checksum && checksum != Checksum.Of(row.GetString(3)),
    };

    private string ChecksumOf(string table) =>
        _hasChecksums ? $"(SELECT value FROM checksums WHERE checksums.kind = '{table}' AND checksums.id = {table}.id)" : "NULL";

    private RunCheckpoint? CheckpointOf(string channel)
    {
        try
        {
            return Query(
                "SELECT series, time, grid, slot, slot_time, interval, state, "
                + $"{(_hasChecksums ? "checksum" : "NULL")} FROM checkpoints WHERE channel = ?1",
                row => (row[0], row[1], row[2], row[3], row[4], row[6]) is (long series, long time, long sequenceId, long slot, long slotTime, byte[] state)
                    && (row[7] is not long checksum || checksum == Checksum.Of(series, time, sequenceId, slot, slotTime, row[5] as double?, state))
                    ? new RunCheckpoint(Time(row, 1), SeriesOf(series), new(sequenceId, slot, Time(row, 4), row[5] as double?), state)
                    : null,
                channel).FirstOrDefault();
        }
        catch (DamagedRecordingException)
        {
            return null;
        }
    }

    internal Series SeriesOf(long id) => _series.TryGetValue(id, out Series? series) ? series : _series[id] = Query(
        "SELECT channel, unit, device, fingerprint FROM series WHERE id = ?1",
        row => new Series(row.GetString(0), row[1] as string, row.GetString(2), row.GetString(3)),
        id).FirstOrDefault() ?? throw new InvalidDataException($"series {id} is missing");

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (RecordingFile.IsDamage(error))
        {
            throw new DamagedRecordingException(
                $"{_path}: damaged, or not a recording ({error.Message.TrimEnd('.')}). 'instrument salvage' saves what is left.", error);
        }
        catch (SqliteException error)
        {
            throw new EquipmentException($"{_path}: cannot be read. {error.Message}", error);
        }
    }
}
