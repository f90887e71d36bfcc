using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Stand;

/// <summary>The files under deploy, in a real Prometheus that scrapes the built program.</summary>
[Trait("Category", "Slow")]
public sealed partial class PrometheusTests
{
    [Fact]
    public async Task The_shipped_rules_fire_and_every_query_of_the_grafana_dashboard_has_data()
    {
        string program = Outside.Program("prometheus");
        using TempFolder folder = new();
        using RunningStand stand = await RunningStand.Start(folder.Write("stand.yaml", $$"""
            devices:
              - { name: unplugged, profile: arduino-lines, port: '{{folder["none"]}}' }
              - { profile: simulator, settings: { rate: 200 }, signals: [mean=10 white=0.01],
                  channels: [{ name: vref, limits: { high: 9 } }] }
            """));

        // Only the port and the pace differ from what is shipped.
        folder.Write("alerts.yml", Shipped("prometheus/alerts.yml"));
        string settings = Shipped("prometheus/prometheus.yml")
            .Replace("127.0.0.1:5180", stand.Client.BaseAddress!.Authority).Replace("_interval: 10s", "_interval: 1s");
        string address = $"127.0.0.1:{Loopback.FreePort()}";
        using Child prometheus = Child.Start(program,
            $"--config.file={folder.Write("prometheus.yml", settings)}", $"--storage.tsdb.path={folder["tsdb"]}", $"--web.listen-address={address}");
        await Wait.Until(() => prometheus.Error.Contains("ready to receive", StringComparison.Ordinal) || prometheus.HasExited);
        Assert.False(prometheus.HasExited, prometheus.Error);
        using HttpClient client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new($"http://{address}/api/v1/") };
        async Task<JsonNode> Get(string route) => (await client.GetFromJsonAsync<JsonNode>(route))!["data"]!;
        Task HasData(string query) =>
            Wait.Until(async () => (await Get($"query?query={Uri.EscapeDataString(query)}"))["result"]!.AsArray().Count > 0, query);

        await HasData("""ALERTS{alertname="ChannelAlarm", alertstate="firing", channel="vref", kind="value"}""");
        await HasData("""ALERTS{alertname="DeviceDown", device="unplugged"}""");
        JsonArray rules = (await Get("rules"))["groups"]![0]!["rules"]!.AsArray();
        Assert.All(rules, rule => Assert.Equal("ok", (string?)rule!["health"]));
        Assert.Matches(@"vref on 127\.0\.0\.1:\d+ has a value alarm\.", rules.ToJsonString());

        // A rule on a metric that does not exist would be healthy, and silent for ever.
        foreach (Match metric in Metric().Matches(Shipped("prometheus/alerts.yml")))
        {
            await HasData(metric.Value);
        }

        JsonNode dashboard = JsonNode.Parse(Shipped("grafana/stands.json"))!;
        string[] queries =
        [
            .. dashboard["panels"]!.AsArray().SelectMany(panel => panel!["targets"]?.AsArray() ?? []).Select(one => (string)one!["expr"]!),
            .. dashboard["templating"]!["list"]!.AsArray().Where(variable => (string?)variable!["type"] == "query")
                .Select(variable => LabelValues().Replace((string)variable!["query"]!, """count by ($2) ($1) unless on ($2) vector(0)""")),
        ];
        Assert.Equal(Shipped("grafana/stands.json").Split("\"expr\":").Length - 1,
            queries.Count(query => !query.StartsWith("count by", StringComparison.Ordinal)));
        foreach (string query in queries)
        {
            string filled = query.Replace("$stand", ".+").Replace("$channel", "vref").Replace("$__rate_interval", "1m");
            await HasData(filled.Replace("$view", "window"));
            await HasData(filled.Replace("$view", "run"));
        }
    }

    [Fact]
    public async Task Every_shipped_rule_fires_on_its_fault_and_none_on_a_healthy_stand()
    {
        using TempFolder folder = new();
        folder.Write("alerts.yml", Shipped("prometheus/alerts.yml"));

        // Each metric over half an hour, on a faulty stand and on a healthy one, which loses 0.5 % of its readings.
        (string Metric, string Faulty, string Healthy)[] metrics =
        [
            ("up", "0x30", "1x30"),
            ("instrument_device_up", "0x30", "1x30"),
            ("instrument_alarm", "1x30", "0x30"),
            ("instrument_stand_alarm", "1x30", "0x30"),
            ("instrument_readings_received_total", "0+1000x30", "0+1000x30"),
            ("instrument_readings_lost_total", "0+20x30", "0+5x30"),
            ("instrument_recording_lost_readings_total", "0+1x30", "7x30"),
            ("instrument_behind", "1x30", "0x30"),
        ];
        static object Series(string metric, string stand, string values) =>
            new { series = $"{metric}{{job='instrument', instance='{stand}'}}", values };
        var firing = new
        {
            expr = "count by (instance) (ALERTS{alertstate='firing'})",
            eval_time = "25m",
            exp_samples = new[] { new { labels = "{instance='faulty'}", value = Shipped("prometheus/alerts.yml").Split("- alert:").Length - 1 } },
        };
        var test = new
        {
            interval = "1m",
            input_series = metrics.SelectMany(one => (object[])[Series(one.Metric, "faulty", one.Faulty), Series(one.Metric, "well", one.Healthy)]),
            promql_expr_test = new[] { firing },
        };
        string file = folder.Write("test.yml", $"rule_files: [alerts.yml]\ntests: [{JsonSerializer.Serialize(test)}]");

        Exited run = await Child.Run(Outside.Program("promtool"), "test", "rules", file);

        Assert.True(run.Code == 0, run.Output + run.Error);
    }

    private static string Shipped(string file) => File.ReadAllText(Path.Combine(Repository.Root, "deploy", file));

    [GeneratedRegex(@"instrument_\w+")]
    private static partial Regex Metric();

    [GeneratedRegex(@"^label_values\((.*), (\w+)\)$")]
    private static partial Regex LabelValues();
}
