using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.Core;
using Instrument.Server.Setup;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Setup;

public sealed class SetupTests
{
    [Theory]
    [InlineData("a: # one\n  b: 1 # two\n# three\nz: 0\n", "b", "x: y", "a: # one\n  b: \"x: y\" # two\n# three\nz: 0\n")]
    [InlineData("a:\n  b: 1 # two\n# three\nz: 0", "c", "-2", "a:\n  b: 1 # two\n  c: -2\n# three\nz: 0")]
    [InlineData("a: { b: '😀' } # two", "c", "°C", "a: { b: '😀', c: °C } # two")]
    [InlineData("z: 0 # two\n", "c", "2", "z: 0 # two\na: { c: 2 }\n")]
    [InlineData("a: { b: 1, c: 2 }", "c", null, "a: { b: 1 }")]
    [InlineData("a: { b: 1, c: 2 }", "b", null, "a: { c: 2 }")]
    [InlineData("a:\n  b: 1\n  # kept\n  c: 2\n", "b", null, "a:\n  # kept\n  c: 2\n")]
    [InlineData("z: 0\na: { b: 1 }\n", "b", null, "z: 0\n")]
    public void An_edit_changes_only_its_own_characters(string text, string key, string? value, string expected) =>
        Assert.Equal(expected, value is null ? YamlEdit.Remove(text, ["a", key]) : YamlEdit.Set(text, ["a", key], value));

    [Theory]
    [InlineData("d: [] # none\n", "d: # none\n  - { n: x }\n", "d: []\n")]
    [InlineData("d:\n- n: a # one\n  m: [b]\nz: 0\n", "d:\n- n: a # one\n  m: [b]\n- { n: x }\nz: 0\n", "d:\n- { n: x }\nz: 0\n")]
    [InlineData("d: [{ n: a }]", "d: [{ n: a }, { n: x }]", "d: [{ n: x }]")]
    public void A_list_grows_and_shrinks_in_its_own_style(string text, string grown, string withoutFirst)
    {
        Assert.Equal(grown, YamlEdit.Set(text, ["d", YamlSpan.Parse(text).Child("d")!.Children.Count], new JsonObject { ["n"] = "x" }));
        Assert.Equal(withoutFirst, YamlEdit.Remove(grown, ["d", 0]));
    }

    [Fact]
    public void A_value_that_an_alias_repeats_is_left_alone() =>
        Assert.Throws<InputException>(() => YamlEdit.Set("a: &x { b: 1 }\nc: *x", ["a", "b"], "2"));

    [Fact]
    public async Task An_edit_is_whole_or_nothing_and_never_overwrites_another()
    {
        await using Served served = await Served.Start($"# mine\n{Served.Devices}");
        async Task<string> Version() => (await served.Get("dashboard/setup")).GetProperty("version").GetString()!;
        async Task<HttpStatusCode> Edit(string version, string low, object? scale = null) => (await served.Client.PostAsJsonAsync(
            "dashboard/setup/channel",
                new { version, device = 0, index = 0, channel = new { name = "new", unit = "V", low, high = "11", scale } })).StatusCode;
        string seen = await Version();
        File.AppendAllText(served.File, "# an editor's\n");
        string before = File.ReadAllText(served.File);

        Assert.Equal(HttpStatusCode.Conflict, await Edit(seen, "8"));
        Assert.Equal(HttpStatusCode.BadRequest, await Edit(await Version(), "12"));
        Assert.Equal(HttpStatusCode.BadRequest, await Edit(await Version(), "8", new { calibration = "stand.yaml" }));
        Assert.Equal(before, File.ReadAllText(served.File));
        Assert.Equal(HttpStatusCode.OK, await Edit(await Version(), "8"));
        Assert.Equal(before.Replace("vref", "new", StringComparison.Ordinal).Replace("low: 9", "low: 8", StringComparison.Ordinal),
            File.ReadAllText(served.File));
        await Wait.Until(() => served.Service.Stand.Snapshot.Find("new") is not null);
    }

    [Fact]
    public async Task A_request_names_no_file_as_a_port_or_a_profile()
    {
        await using Served served = await Served.Start();
        (string Route, object Body)[] requests =
        [
            ("identify", new { port = served.File }),
            ("identify", new { port = $"replay:{served.File}" }),
            ("identify", new { port = $"tcp://127.0.0.1:{served.Service.Address.Port}" }),
            ("preview", new { port = served.File, profile = "arduino-lines" }),
            ("profile", new { profile = served.File }),
        ];
        foreach ((string route, object body) in requests)
        {
            using HttpResponseMessage refusal = await served.Client.PostAsJsonAsync($"dashboard/setup/{route}", body);
            Assert.Matches("not an instrument port|not the profile of a meter", await refusal.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task Behind_another_name_nothing_is_edited_or_calibrated_and_the_second_token_only_reads()
    {
        TempFolder folder = new();
        folder.Write("full", "the-full-token-of-this-test");
        folder.Write("read", "the-reading-token-of-this-test");
        await using Served served =
            await Served.Start($"{Served.Devices}http: {{ hosts: [stand.test], tokenFile: full, readOnlyTokenFile: read }}", folder);
        served.Client.DefaultRequestHeaders.Accept.ParseAdd("text/html");
        Assert.Contains("<h1>This stand needs its token", await (await served.Client.GetAsync("")).Content.ReadAsStringAsync(),
            StringComparison.Ordinal);

        served.Client.DefaultRequestHeaders.Authorization = new("Bearer", "the-reading-token-of-this-test");
        Assert.False((await served.Get("dashboard/rights")).GetProperty("mayChange").GetBoolean());
        Assert.Equal(HttpStatusCode.Forbidden, (await served.Post("api/channels/vref/reset")).StatusCode);

        served.Client.DefaultRequestHeaders.Authorization = new("Bearer", "the-full-token-of-this-test");
        Assert.Equal(HttpStatusCode.OK, (await served.Post("api/channels/vref/reset")).StatusCode);
        Assert.Equal(JsonValueKind.Null, (await served.Get("dashboard/setup")).GetProperty("version").ValueKind);
        Assert.Equal(HttpStatusCode.Forbidden, (await served.Post("dashboard/setup/remove", """{"version":"","device":0}""")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await served.Post("dashboard/calibration/start", """{"plan":0,"fingerprint":"","item":"x"}""")).StatusCode);
    }
}
