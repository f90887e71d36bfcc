using System.Runtime.InteropServices;
using Instrument.Core;
using Microsoft.Data.Sqlite;

namespace Instrument.Recording.Tests;

public sealed class DamageTests : IDisposable
{
    private const int Blocks = 12;

    private readonly TestRecording _bench = new();
    private readonly TempFolder _saved = new();

    public DamageTests()
    {
        for (int block = 0; block < Blocks; block++)
        {
            _bench.Record(block * 8192L, 8192, interval: 0.001);
        }

        _bench.Recorder.Add(new RunCheckpoint(TestRecording.Start, TestRecording.Volts, TestRecording.At(5), [1, 2, 3]));
        _bench.Recorder.Add(new StoredSetting(TestRecording.Start, SettingKinds.Null, "vref", """{"value":1.5}"""));
        _bench.Recorder.Flush(last: true);
        _bench.Recorder.Dispose();
    }

    public void Dispose()
    {
        _bench.Dispose();
        _saved.Dispose();
    }

    [Theory]
    [InlineData("bit")]
    [InlineData("page")]
    [InlineData("cut")]
    public void Damage_is_never_read_as_readings_and_salvage_saves_the_rest_and_says_what_it_lost(string damage)
    {
        byte[] file = File.ReadAllBytes(_bench.File);
        int place = file.AsSpan().IndexOf(MemoryMarshal.AsBytes<double>([30_000, 30_001, 30_002]));
        file[place] ^= damage == "bit" ? (byte)1 : default;
        file.AsSpan(place / 4096 * 4096, damage == "page" ? 4096 : 0).Clear();
        File.WriteAllBytes(_bench.File, damage == "cut" ? file[..^10_000] : file);
        Assert.Throws<DamagedRecordingException>(() => _bench.Read());

        SalvageReport report = Salvage.Copy(_bench.Folder, _saved.Path);

        using RecordingReader saved = new(_saved.Path);
        double[] slots = RecordedChannel.Read(saved, "vref", default)!.Readings.ToArray();
        Assert.Equal((Blocks - 1) * 8192, report.Readings);
        Assert.All(slots.Index(), slot => Assert.True(double.IsNaN(slot.Item) || slot.Item == slot.Index));
        Assert.Contains(report.Losses, loss => loss.StartsWith("Readings are lost between 2026-03-14T09:0", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("state = x'010204'")]
    [InlineData("slot = slot + 1")]
    [InlineData("time = time + (1 << 60)")]
    [InlineData("series = 99, checksum = NULL")]
    public void A_checkpoint_that_has_changed_is_known_as_damaged(string change)
    {
        Assert.NotNull(Read(recording => recording.Checkpoints()["vref"]));
        Execute($"UPDATE checkpoints SET {change}");

        Assert.Null(Read(recording => recording.Checkpoints()["vref"]));
    }

    [Fact]
    public void A_setting_that_has_changed_is_refused_even_if_it_is_still_JSON()
    {
        Execute("UPDATE settings SET content = replace(content, '1.5', '1.7')");

        Assert.Throws<DamagedRecordingException>(() => Read(recording => recording.Settings(SettingKinds.Null)[0].Read<object>()));
    }

    [Fact]
    public void A_second_recorder_is_refused_after_the_lock_file_is_deleted()
    {
        Outside.RequireLinux();
        using TestRecording first = new();
        File.Delete(Path.Combine(first.Folder, "recording.lock"));

        Assert.Contains(
            "already recording", Assert.Throws<InputException>(() => new Recorder(first.Folder, first.Clock, _ => { })).Message);
    }

    [Fact]
    public void A_reader_that_holds_a_transaction_raises_a_warning_until_it_lets_go()
    {
        using TestRecording bench = new();
        bench.Record(0, 10);
        using (Database reader = new(bench.File, SqliteOpenMode.ReadOnly))
        {
            reader.Execute("BEGIN");
            reader.Integer("SELECT count(*) FROM blocks");
            Enumerable.Range(1, 4).ToList().ForEach(part => bench.Record(part * 1_000_000L, 1_000_000, interval: 1e-5));
            Assert.Contains("keeps a transaction open", bench.Recorder.Warning);
        }

        bench.Recorder.Flush();
        Assert.Null(bench.Recorder.Warning);
    }

    private T Read<T>(Func<RecordingReader, T> read)
    {
        using RecordingReader recording = _bench.Open();
        return read(recording);
    }

    private void Execute(string sql)
    {
        using Database database = new(_bench.File, SqliteOpenMode.ReadWrite);
        database.Execute(sql);
    }
}
