using System.Diagnostics;
using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.EndToEnd.Tests.Stand;
using Microsoft.Data.Sqlite;

namespace Instrument.EndToEnd.Tests.Released;

public sealed class StandJsonTests : IDisposable
{
    private const int Readings = 400;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Routes_the_final_result_and_the_recording_have_the_released_fields_and_fingerprints()
    {
        Outside.RequireLinux();
        using RunningStand stand = await Start(Golden.File("stand.yaml"));
        await HasAllReadings(stand);
        await Wait.Until(async () => (await stand.Get("api/channels/power/readings")).GetProperty("readings").GetArrayLength() == Readings);

        (string Name, string Route)[] routes =
        [
            ("channels", "api/channels"), ("stand", "api/stand"), ("health", "healthz"), ("traces", "api/traces?points=5"),
            ("inspection", "api/channels/vref/inspection"), ("run-acf", "api/channels/force/acf?view=run"),
            ("allan", "api/channels/force/allan"), ("correlation", "api/correlation"), ("readings", "api/channels/force/readings"),
        ];
        foreach ((string name, string route) in routes)
        {
            Golden.Check($"http-{name}", await stand.Client.GetStringAsync(route));
        }

        Golden.Check("http-note", await Post(stand, "api/notes", new { text = "a note", channel = "vref" }));
        Golden.Check("http-journal", await stand.Client.GetStringAsync("api/journal"));
        Golden.Check("http-history", await stand.Client.GetStringAsync("api/channels/vref/history?points=3"), onlyTypes: true);
        Golden.Check("http-names", await Names(stand));
        Golden.Check("run", (await stand.Stop()).Output);
        Golden.Check("recording", Recorded());
    }

    [Fact]
    public async Task The_broker_gets_the_released_topics_and_fields()
    {
        Outside.RequireLinux();
        int port = Loopback.FreePort();
        string settings = _folder.Write("mosquitto.conf", $"listener {port} 127.0.0.1\nallow_anonymous true\n");
        using Child broker = Child.Start(Outside.Program("mosquitto"), "-c", settings);
        await Wait.Until(() => broker.Error.Contains(" running", StringComparison.Ordinal));
        using Child listener = Child.Start(Outside.Program("mosquitto_sub"), "-h", "127.0.0.1", "-p", $"{port}", "-v", "-t", "#");
        string yaml = $"{File.ReadAllText(Golden.File("stand.yaml"))}mqtt: {{ broker: 'mqtt://127.0.0.1:{port}' }}\n";

        using RunningStand stand = await Start(_folder.Write("stand.yaml", yaml));
        await Wait.Until(() => Latest(listener)["instrument/golden/channels/power"]?["run"]?["n"]?.GetValue<long>() == Readings);
        await Wait.Until(() => Latest(listener)["instrument/golden/channels/vref"]?["run"]?["n"]?.GetValue<long>() == Readings);
        await HasAllReadings(stand);
        await stand.Stop();
        await Wait.Until(() => listener.Output.EndsWith("status offline\n", StringComparison.Ordinal));

        Golden.Check("mqtt", Latest(listener));
    }

    [Fact]
    public async Task A_released_recording_carries_on_with_its_run_and_its_null()
    {
        Outside.RequireLinux();
        string fixture = Golden.File("resumed.sqlite.gz");
        if (Golden.IsWriting && !File.Exists(fixture))
        {
            await RecordWithANull(fixture);
        }

        Directory.CreateDirectory(_folder["data"]);
        using (GZipStream packed = new(File.OpenRead(fixture), CompressionMode.Decompress))
        using (FileStream file = File.Create(_folder["data/recording.sqlite"]))
        {
            packed.CopyTo(file);
        }

        using RunningStand stand = await Start(Golden.File("resumed.yaml"));
        await stand.Channel(channel => channel.Count("received") > 100);
        Golden.Check("http-measure", await Post(stand, "api/channels/v/measure", new { count = 200 }), onlyTypes: true);
        JsonElement now = (await stand.Stop()).Json().GetProperty("channels");

        JsonElement before = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Golden.File("resumed.json"))).GetProperty("channels");
        Assert.Equal(before[0].GetProperty("zero").GetRawText(), now[0].GetProperty("zero").GetRawText());
        Assert.All([0, 1], index =>
        {
            Assert.Equal(before[index].GetProperty("runSince").GetDateTimeOffset(), now[index].GetProperty("runSince").GetDateTimeOffset());
            Assert.Equal(InRun(before[index]) + now[index].Count("received"), InRun(now[index]));
            Assert.Equal(0, now[index].GetProperty("run").Value("mean"), 0.002);
        });
    }

    private static long InRun(JsonElement channel) =>
        channel.GetProperty("run").Count("n") + channel.GetProperty("run").GetProperty("cleaning").Count("outliers");

    private static Task HasAllReadings(RunningStand stand) => Wait.Until(async () =>
        (await stand.Get()).GetProperty("channels").EnumerateArray().All(channel =>
            channel.Count("n") == Readings && InRun(channel) == Readings && channel.Word("state") == "silent"));

    private static async Task<string> Post(RunningStand stand, string route, object body)
    {
        using HttpResponseMessage response = await stand.Client.PostAsJsonAsync(route, body);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }

    /// <summary>Each route with its method, and each metric with its labels.</summary>
    private static async Task<JsonNode?> Names(RunningStand stand)
    {
        IEnumerable<string> routes = (await stand.Get("openapi/v1.json")).GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => $"{method.Name} {path.Name}"));
        IEnumerable<string> metrics = (await stand.Client.GetStringAsync("metrics")).Split('\n')
            .Where(line => line is [not '#', ..] && !line.Contains("version=", StringComparison.Ordinal))
            .Select(line => line[..line.LastIndexOf(' ')]);
        return JsonSerializer.SerializeToNode(new { routes, metrics });
    }

    private static JsonObject Latest(Child listener)
    {
        JsonObject topics = [];
        foreach (string[] message in listener.Output.Split('\n').SkipLast(1).Select(line => line.Split(' ', 2)))
        {
            topics[message[0]] = message[1] is ['{' or '[', ..] ? JsonNode.Parse(message[1]) : message[1];
        }

        return topics;
    }

    private Task<RunningStand> Start(string file) =>
        RunningStand.Start(
            new ProcessStartInfo(Golden.Program, ["run", file, "--data", _folder["data"], "--listen", "127.0.0.1:0", "--json"]));

    private async Task RecordWithANull(string fixture)
    {
        using RunningStand stand = await Start(Golden.File("resumed.yaml"));
        await stand.Channel(channel => channel.Count("received") > 100);
        await Post(stand, "api/channels/v/null", new { count = 200 });
        await stand.Channel(channel => InRun(channel) > 300);
        File.WriteAllText(Golden.File("resumed.json"), (await stand.Stop()).Output);

        using GZipStream packed = new(File.Create(fixture), CompressionLevel.SmallestSize);
        packed.Write(File.ReadAllBytes(_folder["data/recording.sqlite"]));
    }

    private JsonObject Recorded()
    {
        using SqliteConnection recording = new($"Data Source={_folder["data/recording.sqlite"]};Mode=ReadOnly;Pooling=false");
        recording.Open();
        using SqliteCommand query = new(
            """
            SELECT 'series ' || channel, json_object('unit', unit, 'device', device, 'fingerprint', fingerprint) FROM series
            UNION ALL SELECT kind || ' ' || name, content FROM settings WHERE kind NOT IN ('program', 'stand')
            """,
            recording);
        using SqliteDataReader row = query.ExecuteReader();
        JsonObject rows = [];
        while (row.Read())
        {
            rows[row.GetString(0)] = JsonNode.Parse(row.GetString(1));
        }

        return rows;
    }
}
