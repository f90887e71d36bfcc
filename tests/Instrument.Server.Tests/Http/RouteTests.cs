using System.IO.Pipelines;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Instrument.Recording;
using Instrument.Server.Http;
using Instrument.Server.Tests.Hosting;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Tests.Http;

public sealed class RouteTests(RouteTests.Running running) : IClassFixture<RouteTests.Running>
{
    private static readonly string Ramp = $"api/channels/{Uri.EscapeDataString("a/b <i>")}";

    private readonly Served _served = running.Served;

    [Fact]
    public async Task The_channels_come_in_stand_order_with_both_views()
    {
        JsonElement channels = (await _served.Get("api/channels")).GetProperty("channels");

        Assert.Equal(["vref", "a/b <i>"], channels.EnumerateArray().Select(channel => channel.GetProperty("name").GetString()));
        Assert.Equal(10, channels[0].GetProperty("mean").GetDouble(), 0.01);
        Assert.Equal(10, channels[0].GetProperty("run").GetProperty("mean").GetDouble(), 0.01);
        Assert.Equal("pass", channels[0].GetProperty("conformity").GetProperty("verdict").GetString());
        Assert.Equal("a/b <i>", (await _served.Get(Ramp)).GetProperty("name").GetString());
    }

    [Fact]
    public async Task The_stream_brings_ever_newer_results()
    {
        using HttpResponseMessage idle = await _served.Client.GetAsync("api/events", HttpCompletionOption.ResponseHeadersRead);
        await using Stream stream = await _served.Client.GetStreamAsync("api/events");

        long[] received = await System.Net.ServerSentEvents.SseParser.Create(stream).EnumerateAsync()
            .Select(item => JsonSerializer.Deserialize<JsonElement>(item.Data).GetProperty("channels")[0].GetProperty("received").GetInt64())
            .Distinct().Take(3).ToArrayAsync();

        Assert.Equal("text/event-stream", idle.Content.Headers.ContentType!.MediaType);
        Assert.True(received[0] < received[1] && received[1] < received[2]);
    }

    [Fact]
    public async Task A_client_that_never_takes_a_write_holds_up_no_other()
    {
        ResultStream results = new(_served.Service.Stand);
        using CancellationTokenSource stop = new();
        (Pipe stuck, Pipe taken) = (new(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1)), new());
        Task Send(Pipe pipe) => results.SendAsync(new DefaultHttpContext { Response = { Body = pipe.Writer.AsStream() } }.Response, stop.Token);
        Task sending = Task.WhenAll(Send(stuck), Send(taken));

        int seen = await System.Net.ServerSentEvents.SseParser.Create(taken.Reader.AsStream()).EnumerateAsync().Take(5).CountAsync();
        await stop.CancelAsync();
        await sending;

        Assert.Equal(5, seen);
    }

    [Fact]
    public async Task An_inspection_shows_the_readings_that_its_result_came_from()
    {
        JsonElement window = await _served.Get($"{Ramp}/inspection");
        double[] raw = Numbers(window.GetProperty("readings").GetProperty("raw"));
        JsonElement trace = (await _served.Get("api/traces?points=4")).GetProperty("channels")[1];

        Assert.Equal(Enumerable.Range(0, 256).Select(i => raw[0] + i), raw);
        Assert.Equal(raw.Average(), window.GetProperty("analysis").GetProperty("mean").GetDouble(), 1e-9);
        Assert.Equal([63, 63, 63, 63], Numbers(trace.GetProperty("max")).Zip(Numbers(trace.GetProperty("min")), (max, min) => max - min));
        Assert.Equal(1, (await _served.Get("api/channels/vref/acf?view=run"))[0].GetProperty("r").GetDouble(), 1e-12);
        Assert.Equal(1 / Math.Sqrt(2), (await _served.Get($"{Ramp}/allan"))[0].GetProperty("deviation").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task History_raw_spans_and_csv_give_the_recorded_readings()
    {
        await Wait.Until(async () => (await _served.Get($"{Ramp}/readings")).GetProperty("readings").GetArrayLength() > 100);

        double[] raw = Numbers((await _served.Get($"{Ramp}/readings?from=1h")).GetProperty("readings"));
        JsonElement history = (await _served.Get($"{Ramp}/history?points=10")).GetProperty("points");
        string[] csv = (await _served.Client.GetStringAsync("api/readings.csv?channel=a%2Fb%20%3Ci%3E")).Split('\n');

        Assert.Equal(Enumerable.Range(0, raw.Length).Select(i => (double)i), raw);
        Assert.InRange(history.GetArrayLength(), 1, 10);
        Assert.Equal(history[history.GetArrayLength() - 1].GetProperty("max").GetDouble() + 1,
            history.EnumerateArray().Sum(point => point.GetProperty("count").GetDouble()));
        Assert.Equal(("time,a/b <i>", "99"), (csv[0], csv[100].Split(',')[1]));
    }

    [Fact]
    public async Task A_note_is_in_the_journal_at_once_and_only_once_after_it_is_recorded()
    {
        const string Text = "<img src=x onerror=alert(1)>\n'; DROP TABLE events";
        (await _served.Post("api/notes", JsonSerializer.Serialize(new { text = Text, channel = "vref" }))).EnsureSuccessStatusCode();
        Assert.Equal([Text], await Notes("vref"));

        await Wait.Until(() =>
        {
            using RecordingReader recording = new(_served.Service.Stand.Definition.Recording.Folder!);
            return recording.Events(default).Exists(happened => happened.Text == Text);
        });
        Assert.Equal([Text], await Notes("vref"));
        Assert.Empty(await Notes("a/b <i>"));
    }

    [Fact]
    public async Task A_fresh_measurement_uses_only_readings_from_after_the_request()
    {
        long before = (await _served.Get(Ramp)).GetProperty("received").GetInt64();

        JsonElement result = await (await _served.Post($"{Ramp}/measure", """{"count": 101}""")).Content.ReadFromJsonAsync<JsonElement>();

        Assert.Equal((101, true), (result.GetProperty("n").GetInt32(), result.GetProperty("reached").GetBoolean()));
        Assert.InRange(result.GetProperty("mean").GetDouble() - 50, before, double.MaxValue);
    }

    [Fact]
    public async Task A_fresh_measurement_that_falls_short_of_its_target_says_so()
    {
        JsonElement result = await (await _served.Post("api/channels/vref/measure", """{"untilU": 1e-9, "max": 0.3}"""))
            .Content.ReadFromJsonAsync<JsonElement>();

        Assert.False(result.GetProperty("reached").GetBoolean());
        Assert.NotEmpty(result.GetProperty("shortfall").GetString()!);
    }

    [Theory]
    [InlineData("api/channels/vrf", null, 404, "Did you mean 'vref'?")]
    [InlineData("api/channels/..%2F..%2Fstand.yaml/history", null, 404, "no channel")]
    [InlineData("api/channels/vref/inspection?view=all", null, 400, "neither")]
    [InlineData("api/channels/vref/history?from=yesterday", null, 400, "not a time")]
    [InlineData("api/channels/vref/history?points=0", null, 400, "points")]
    [InlineData("api/traces?points=many", null, 400, "points")]
    [InlineData("api/readings.csv?channel=x", null, 404, "no channel")]
    [InlineData("api/channels/vref/measure", "{}", 400, "exactly one")]
    [InlineData("api/channels/vref/measure", """{"count": -1}""", 400, "above zero")]
    [InlineData("api/channels/vref/measure", """{"duration": 1e9}""", 400, "at most")]
    [InlineData("api/channels/vref/measure", """{"count": 5, "mxa": 1}""", 400, "mxa")]
    [InlineData("api/channels/vref/measure", """{"count": "many"}""", 400, "wrong at 'count'")]
    [InlineData("api/notes", "[1]", 400, "not a JSON object")]
    [InlineData("api/notes", "{", 400, "JSON")]
    [InlineData("api/notes", """{"text": " "}""", 400, "1 to 2000")]
    public async Task A_wrong_request_is_told_what_is_wrong(string route, string? body, int status, string detail)
    {
        using HttpResponseMessage response = await (body is null ? _served.Client.GetAsync(route) : _served.Post(route, body));

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(detail, (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString());
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused() =>
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await _served.Post("api/notes", $$"""{"text": "{{new string('x', 20_000)}}"}""")).StatusCode);

    [Fact]
    public async Task The_manual_names_every_route_of_the_openapi_document()
    {
        string manual = await File.ReadAllTextAsync(Repository.File("docs/api.md"));
        string[] routes = [.. (await _served.Get("openapi/v1.json")).GetProperty("paths").EnumerateObject().Select(path => path.Name)];

        Assert.Contains("/api/channels/{name}/reset", routes);
        Assert.All(routes, route => Assert.Contains(route.Replace("/api/channels/{name}/", "/"), manual));
    }

    [Fact]
    public async Task The_openapi_document_requires_no_query_parameter()
    {
        JsonElement[] inQuery = [.. (await _served.Get("openapi/v1.json")).GetProperty("paths")
            .EnumerateObject().SelectMany(path => path.Value.EnumerateObject())
            .SelectMany(method => method.Value.TryGetProperty("parameters", out JsonElement all) ? all.EnumerateArray().ToArray() : [])
            .Where(parameter => parameter.GetProperty("in").ValueEquals("query"))];

        Assert.NotEmpty(inQuery);
        Assert.DoesNotContain(inQuery, parameter => parameter.TryGetProperty("required", out _));
    }

    [Fact]
    public async Task Promtool_accepts_the_metrics_and_the_shipped_rules_and_they_name_only_metrics_that_exist()
    {
        string promtool = Outside.Program("promtool");
        string metrics = await _served.Client.GetStringAsync("metrics");
        using Child check = Child.Start(promtool, "check", "metrics");
        await check.Input.WriteAsync(metrics);
        check.Input.Close();

        Assert.Equal(new Exited(0, "", ""), await check.Exit());
        Assert.Equal(0, (await Child.Run(promtool, "check", "config", Repository.File("deploy/prometheus/prometheus.yml"))).Code);
        Assert.Matches("""instrument_mean\{channel="vref",view="window",unit="V"\} (9\.99|10\.00)""", metrics);
        string shipped = File.ReadAllText(Repository.File("deploy/prometheus/alerts.yml")) + File.ReadAllText(Repository.File("deploy/grafana/stands.json"));
        Assert.All(shipped.Split(' ', '(', '{', '[', '"', ',').Where(word => word.StartsWith("instrument_", StringComparison.Ordinal)),
            name => Assert.Contains($"# TYPE {name} ", metrics));
    }

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private async Task<IEnumerable<string?>> Notes(string channel) =>
        (await _served.Get($"api/journal?channel={Uri.EscapeDataString(channel)}")).GetProperty("events")
        .EnumerateArray().Where(happened => happened.GetProperty("kind").ValueEquals("note")).Select(note => note.GetProperty("text").GetString());

    public sealed class Running : IAsyncLifetime
    {
        internal Served Served { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Served = await Served.Start();
            await Served.HasReadings();
        }

        public ValueTask DisposeAsync() => Served.DisposeAsync();
    }
}
