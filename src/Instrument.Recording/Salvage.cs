using System.Runtime.InteropServices;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording;

/// <summary>What could be saved of a damaged recording.</summary>
/// <param name="Readings">Those that were saved.</param>
/// <param name="Losses">What was not, in sentences. Empty if everything was.</param>
public sealed record SalvageReport(long Readings, IReadOnlyList<string> Losses);

/// <summary>Copies every row that can still be read, and is whole, into a new recording. The damaged one is never written to.</summary>
public static class Salvage
{
    // Where a table's end cannot be read, so many unreadable numbers in a row are taken for it.
    private const int MaxBlindRows = 20_000;
    private const int MaxListed = 20;
    private const int CannotRead = 10;

    private static readonly string[] Tables = ["series", "settings", "blocks", "minutes", "results", "events"];

    /// <param name="place">The damaged recording's folder or file.</param>
    /// <param name="folder">Where the new one is made.</param>
    public static SalvageReport Copy(string place, string folder)
    {
        string path = RecordingReader.PathOf(place);
        if (RecordingReader.Exists(folder))
        {
            throw new InputException($"{folder}: holds a recording already. Name a new folder.");
        }

        try
        {
            using Database from = RecordingFile.OpenDamaged(path);
            Directory.CreateDirectory(folder);
            using Database to = RecordingFile.OpenToWrite(Path.Combine(folder, RecordingFile.Name));
            List<string> losses = [];
            foreach (string table in Tables)
            {
                losses.AddRange(Describe(to, table, CopyTable(from, to, table)));
            }

            int orphans = to.Execute("DELETE FROM blocks WHERE series NOT IN (SELECT id FROM series)");
            to.Execute(
                "DELETE FROM results WHERE series NOT IN (SELECT id FROM series); "
                + "DELETE FROM minutes WHERE series NOT IN (SELECT id FROM series)");
            losses.AddRange(orphans > 0 ? [$"{orphans} blocks of readings are left out, because their channel is no longer known."] : []);
            return new(to.Integer("SELECT sum(count) FROM blocks"), losses);
        }
        catch (Exception error) when (RecordingFile.IsDamage(error))
        {
            throw new InputException($"{path}: nothing can be saved, since its list of tables is gone or it is not a recording.", error);
        }
        catch (SqliteException error)
        {
            throw new EquipmentException($"{path}: cannot be copied to {folder}. {error.Message}", error);
        }
    }

    /// <returns>The stretches of row numbers that are lost. An open end is <see cref="long.MaxValue"/>.</returns>
    private static List<(long First, long Last)> CopyTable(Database from, Database to, string table)
    {
        List<(long First, long Last)> lost = [];
        long? last = Try(() => from.Integer($"SELECT max(id) FROM {table}"));
        to.Execute("BEGIN");
        for (long id = 1; id <= (last ?? long.MaxValue); id++)
        {
            // Asking for the next row steps over those that retention took; in a damaged stretch only asking by number gets past.
            List<object[]>? next = Try(() => from.Query($"SELECT * FROM {table} WHERE id >= ?1 ORDER BY id LIMIT 1", Values, id))
                ?? Try(
                    () =>
                        from.Query($"SELECT * FROM {table} WHERE id = ?1", Values, id) is [var only] ? new List<object[]> { only } : null);
            if (next is [])
            {
                break;
            }

            id = next is [[long found, ..]] ? Math.Max(id, found) : id;
            if (next is [var row] && IsWhole(from, table, row) && Insert(to, table, row))
            {
                continue;
            }

            if (lost is [.., var open] && open.Last == id - 1)
            {
                lost[^1] = (open.First, id);
            }
            else
            {
                lost.Add((id, id));
            }

            if (last is null && id - lost[^1].First > MaxBlindRows + (lost[^1].First == 1 ? 100 * MaxBlindRows : 0))
            {
                lost[^1] = (lost[^1].First, long.MaxValue);
                break;
            }
        }

        to.Execute("COMMIT");
        return lost;
    }

    private static object[] Values(SqliteDataReader row)
    {
        object[] values = new object[row.FieldCount];
        row.GetValues(values);
        return values;
    }

    private static bool Insert(Database to, string table, object[] row)
    {
        string places = string.Join(", ", row.Select((_, index) => $"?{index + 1}"));
        return to.Execute($"INSERT OR IGNORE INTO {table} VALUES ({places})", row) > 0;
    }

    private static bool IsWhole(Database from, string table, object[] row)
    {
        long? stored = Try(() => from.Integer("PRAGMA user_version") < 2
            ? null
            : from.Query("SELECT value FROM checksums WHERE kind = ?1 AND id = ?2", found => (long?)found.GetInt64(0), table, row[0])
                .FirstOrDefault());
        return (table, row) switch
        {
            ("blocks", [_, long, long, long, long first, long last, _, long count, long valid, var min, var max, byte[] bytes]) =>
                bytes.Length == count * sizeof(double) && UnixTime.IsTime(first) && UnixTime.IsTime(last) && last >= first
                && (stored is null ? HasExtremes(bytes, valid, min as double?, max as double?) : stored == Checksum.Of(bytes)),
            ("blocks", _) => false,
            ("settings", [_, long time, string, string, string content]) =>
                UnixTime.IsTime(time) && (stored is null || stored == Checksum.Of(content)),
            ("settings", _) => false,
            _ => true,
        };
    }

    private static bool HasExtremes(byte[] bytes, long valid, double? min, double? max) =>
        Extremes.Of(MemoryMarshal.Cast<byte, double>(bytes)) is var found
            && found.Count == valid
            && (valid == 0 || (found.Min, found.Max) == (min, max));

    private static IEnumerable<string> Describe(Database to, string table, List<(long First, long Last)> lost)
    {
        string what = table switch
        {
            "blocks" => "Readings",
            "settings" => "Settings, perhaps a null or a change of item,",
            "series" => "Channels",
            "minutes" => "Summaries of minutes",
            _ => $"{char.ToUpperInvariant(table[0])}{table[1..]}",
        };
        return lost.Take(MaxListed)
            .Select(rows => $"{what} are lost{Between(to, table, rows)}.")
            .Concat(lost.Count > MaxListed ? [$"{what} are lost in {lost.Count - MaxListed} more places."] : []);
    }

    private static string Between(Database to, string table, (long First, long Last) rows)
    {
        if (table == "series")
        {
            return "";
        }

        string end = table == "blocks" ? "last_time" : "time";
        long before = to.Integer($"SELECT {end} FROM {table} WHERE id < ?1 ORDER BY id DESC LIMIT 1", rows.First);
        long after = to.Integer($"SELECT time FROM {table} WHERE id > ?1 ORDER BY id LIMIT 1", rows.Last);
        string count = rows.Last == long.MaxValue || before == 0 ? "" : $" ({rows.Last - rows.First + 1} of the table's rows)";
        return $" between {Moment(before, "the start")} and {Moment(after, "the end")}{count}";

        static string Moment(long time, string otherwise) =>
            time != 0 && UnixTime.IsTime(time) ? Period.Format(UnixTime.ToTime(time)) : otherwise;
    }

    private static T? Try<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (RecordingFile.IsDamage(error) || error is SqliteException { SqliteErrorCode: CannotRead })
        {
            return default;
        }
    }
}
