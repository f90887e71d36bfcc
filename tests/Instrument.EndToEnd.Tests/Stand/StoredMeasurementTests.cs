using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Instrument.Core.Readings;
using Instrument.Recording;
using Microsoft.Data.Sqlite;
using static System.FormattableString;

namespace Instrument.EndToEnd.Tests.Stand;

public sealed class StoredMeasurementTests(ITestOutputHelper output) : IDisposable
{
    private const string Yaml = """
        operator: A. Tester
        devices:
          - name: dmm
            profile: simulator
            settings: { rate: 1000 }
            signals: [mean=10 white=0.01, mean=5 white=0.01]
            channels: [{ name: a, unit: V, typeB: { u: 0.001 }, limits: { low: 9, high: 11 } }, b]
        """;

    private readonly TempFolder _folder = new();

    private string Data => _folder["instrument-data"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_lot_is_measured_listed_voided_exported_and_reported_with_the_numbers_that_were_answered()
    {
        using RunningStand stand = await RunningStand.Start(_folder.Write("stand.yaml", Yaml));
        JsonElement first =
            (await Post(stand, "api/measurements", new { count = 100, item = "=SN-1", note = "<b>cold" })).GetProperty("measurements")[0];
        await Post(stand, "api/channels/a/measure", new { count = 100, item = "SN-2" });
        string[] measure =
            ["measure", "--profile", "simulator", "--set", "rate=1000", "--signal", "mean=12,white=0.01", "--count", "50", "--high", "11"];
        Assert.Equal(1, (await Run([.. measure, "--item", "SN-3", "--data", Data])).Code);
        Assert.Equal(1, (await Run([.. measure, "--item", "SN-4", "--data", Data])).Code);
        await Post(stand, "api/measurements/5/void", new { reason = "loose clip" });

        JsonElement listed =
            JsonSerializer.Deserialize<JsonElement>((await Run("measurements", Data, "--json", "-o", _folder["lot.xlsx"])).Output);
        JsonElement[] all = [.. listed.GetProperty("measurements").EnumerateArray()];
        Assert.Equal(["=SN-1", "=SN-1", "SN-2", "SN-3", "SN-4"], all.Select(one => one.Word("item")));
        Assert.Equal((first.Value("mean"), "A. Tester", "a"), (all[0].Value("mean"), all[0].Word("operator"), all[0].Word("channel")));
        Assert.Equal(
            (3, 2, 1),
            (listed.GetProperty("yield").Count("items"), listed.GetProperty("yield").Count("passed"), listed.GetProperty("yield").Count("failed")));
        Assert.Equal(1, (await stand.Get("api/measurements?item=SN-2")).GetProperty("measurements").GetArrayLength());
        string table = await stand.Client.GetStringAsync("api/measurements.csv");
        Assert.Contains(",'=SN-1,a,", table);
        Assert.Contains(Invariant($",{first.GetProperty("interval").Value("nEff"):R},"), table);
        using (ZipArchive workbook = await ZipFile.OpenReadAsync(_folder["lot.xlsx"]))
        using (StreamReader sheet = new(await workbook.GetEntry("xl/worksheets/sheet1.xml")!.OpenAsync()))
        {
            Assert.Matches($"(?s)^(?!.*:f>).*{Regex.Escape(Invariant($"{first.Value("mean"):R}"))}", await sheet.ReadToEndAsync());
        }

        Exited report = await Run("report", Data, "--measurement", "1", "--measurement", "5", "-o", _folder["report.html"]);
        string page = WebUtility.HtmlDecode(await File.ReadAllTextAsync(_folder["report.html"]));
        Assert.Contains(all[0].Word("statement")!.Split(" (")[0], report.Output);
        Assert.Contains("loose clip", page);
        Assert.DoesNotContain("works the readings out differently", page);
    }

    /// <summary>
    /// INSTRUMENT_TEST_KILLS=200 makes it the full trial. Every other start finds a recording of format 1, and may die migrating it.
    /// </summary>
    [Fact]
    public async Task Killed_at_random_moments_every_measurement_that_was_answered_is_there()
    {
        Outside.RequireLinux();
        int kills = int.Parse(Environment.GetEnvironmentVariable("INSTRUMENT_TEST_KILLS") ?? "4", CultureInfo.InvariantCulture);
        (Random random, Dictionary<long, double> answered, int[] formats) = (new Random(5), [], new int[3]);
        string file = _folder.Write("stand.yaml", Yaml);
        for (int kill = 0; kill < kills; kill++)
        {
            if (kill % 2 == 0)
            {
                formats[await KillWhileMigrating(file, random)]++;
                continue;
            }

            using RunningStand stand = await RunningStand.Start(file);
            Task measuring =
                Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Record.ExceptionAsync(() => KeepMeasuring(stand, answered)).AsTask()));
            int before = answered.Count;
            await Wait.Until(() => answered.Count > before);
            await Task.Delay(random.Next(300));
            await stand.Stop(Child.Kill);
            await measuring;
        }

        Dictionary<long, StoredMeasurement> stored = new MeasurementStore(Data).List(new()).ToDictionary(one => one.Id);
        output.WriteLine(
            $"{answered.Count} answered, {stored.Count} stored. Kills at the start left format 1 {formats[1]} times, "
            + $"and format 2 {formats[2]} times.");
        Assert.All(answered, pair => Assert.Equal(pair.Value, (double)JsonNode.Parse(stored[pair.Key].Result)!["mean"]!));
    }

    [Fact]
    public async Task Means_by_interval_are_those_of_a_known_ramp()
    {
        using (Recorder recorder = new(Data, TimeProvider.System, _ => { }))
        {
            Random random = new(1);
            double[] readings = [.. Enumerable.Range(0, 1800).Select(slot => (slot / 600) + (0.01 * (random.NextDouble() - 0.5)))];
            recorder.Add(
                new Series("v", "V", "dmm", ""), new ReadingBlock(new(1, 0, new(2026, 3, 14, 9, 0, 0, TimeSpan.Zero), 0.1), readings));
            recorder.Flush(last: true);
        }

        string[][] rows =
        [
            .. (await Run("export", Data, "--every", "1min", "-o", "-")).Output.TrimEnd()
            .Split('\n')
            .Skip(1)
            .Select(line => line.Split(',')),
        ];

        // Uniform noise 0.01 wide: s/√n is 0.000118, and U at least twice that.
        Assert.Equal(["09:00", "09:01", "09:02"], rows.Select(row => row[0][11..16]));
        Assert.All(rows.Index(), row => Assert.Equal(row.Index, double.Parse(row.Item[2], CultureInfo.InvariantCulture), 0.0005));
        Assert.All(rows, row => Assert.InRange(double.Parse(row[3], CultureInfo.InvariantCulture), 0.0002, 0.0005));
    }

    private static async Task KeepMeasuring(RunningStand stand, Dictionary<long, double> answered)
    {
        while (true)
        {
            JsonElement result = await Post(stand, "api/channels/a/measure", new { count = 20 });
            lock (answered)
            {
                answered.Add(result.Count("id"), result.Value("mean"));
            }
        }
    }

    private static async Task<JsonElement> Post(RunningStand stand, string route, object body) =>
        await (await stand.Client.PostAsJsonAsync(route, body)).EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();

    private static Task<Exited> Run(params string[] arguments) => Child.Run(Child.Instrument, arguments);

    /// <summary>Returns the format that the kill left.</summary>
    private static async Task<long> KillWhileMigrating(string stand, Random random)
    {
        using TempFolder old = new();
        File.Copy(Repository.File("tests/Instrument.Recording.Tests/Fixtures/format-1.sqlite"), old["recording.sqlite"]);
        long readings = Readings(old.Path);
        File.Delete(old["recording.sqlite-wal"]);
        using (Child program = Child.Start(Child.Instrument, "run", stand, "--data", old.Path, "--listen", "127.0.0.1:0"))
        {
            SpinWait.SpinUntil(() => File.Exists(old["recording.sqlite-wal"]), Wait.Deadline);
            Thread.Sleep(random.Next(15));
            program.Signal(Child.Kill);
            await program.Exit();
        }

        Assert.Equal(readings, Readings(old.Path));
        using SqliteConnection file = new($"Data Source={old["recording.sqlite"]};Pooling=false");
        await file.OpenAsync();
        using SqliteCommand format = new("PRAGMA user_version", file);
        return (long)(await format.ExecuteScalarAsync())!;

        static long Readings(string folder)
        {
            using RecordingReader recording = new(folder);
            return RecordedChannel.Read(recording, "strain", default)!.Slots;
        }
    }
}
