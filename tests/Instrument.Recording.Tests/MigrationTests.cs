using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording.Tests;

public sealed class MigrationTests : IDisposable
{
    private static readonly string[] Documented = ["series", "blocks", "minutes", "results", "events", "settings"];

    private readonly TempFolder _folder = new();

    public MigrationTests() =>
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/format-1.sqlite"), _folder[RecordingFile.Name]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Format_2_leaves_every_documented_row_and_column_as_it_was()
    {
        string[] before = Dump();

        RecordingFile.OpenToWrite(_folder[RecordingFile.Name]).Dispose();

        Assert.Equal(before, Dump());
        using Database file = new(_folder[RecordingFile.Name], SqliteOpenMode.ReadOnly);
        Assert.Equal(2, file.Integer("PRAGMA user_version"));
        Assert.Equal(file.Integer("SELECT count(*) FROM series"), file.Integer("SELECT count(DISTINCT series) FROM provenance"));
        using RecordingReader recording = new(_folder.Path);
        Assert.DoesNotContain(null, recording.Checkpoints().Values);
    }

    [Fact]
    public void A_migration_that_stops_half_way_leaves_format_1()
    {
        using (Database file = new(_folder[RecordingFile.Name], SqliteOpenMode.ReadWrite))
        {
            // In the way of the last step.
            file.Execute("CREATE TABLE provenance (x)");
        }

        Assert.Throws<SqliteException>(() => RecordingFile.OpenToWrite(_folder[RecordingFile.Name]));

        using Database after = new(_folder[RecordingFile.Name], SqliteOpenMode.ReadOnly);
        Assert.Equal(
            (1, 0), (after.Integer("PRAGMA user_version"), after.Integer("SELECT count(*) FROM sqlite_schema WHERE name = 'checksums'")));
    }

    private string[] Dump()
    {
        using Database file = new(_folder[RecordingFile.Name], SqliteOpenMode.ReadOnly);
        return [.. Documented.SelectMany(table => file.Query(
            $"SELECT * FROM {table}", row => JsonSerializer.Serialize(Enumerable.Range(0, row.FieldCount).ToDictionary(row.GetName, row.GetValue))))];
    }
}
