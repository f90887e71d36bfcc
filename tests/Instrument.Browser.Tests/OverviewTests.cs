using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

public sealed class OverviewTests(Browsers browsers)
{
    [Fact]
    public async Task Values_update_and_the_page_shows_where_the_naive_formula_misleads()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At("view=run"));
        await stand.HasRecorded("slow", 2048);
        ILocator white = visit.Tile("white");

        await Expect(white.Locator(".verdict")).ToHaveTextAsync("The run is not judged. The window: ✓ Pass");
        await Expect(white.Locator(".coverage")).ToContainTextAsync("type A only");
        Assert.Equal(10, double.Parse((await white.Locator(".value").InnerTextAsync()).Replace(" ", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture), 0.001);
        await Expect(white.Locator(".counts")).Not.ToHaveTextAsync(await white.Locator(".counts").InnerTextAsync());
        await Expect(visit.Tile("slow").Locator(".remark")).ToContainTextAsync("too small");
        await Expect(visit["#lesson-source"]).ToContainTextAsync("“slow”");
        await Wait.Until(async () => await visit["#lesson-naive-bars circle.misses"].CountAsync()
            > await visit["#lesson-ours-bars circle.misses"].CountAsync() + 4);
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task An_unplugged_device_shows_its_last_result_as_old_in_the_terminals_digits_and_recovers()
    {
        Outside.RequireLinux();
        using TempFolder ports = new();
        Child Plug() => Child.Start(Child.Instrument, "simulate", "arduino-lines", "--pty",
            ports["tty"], "--rate", "200", "--signal", "mean=1234.5 white=0.01");
        using Child device = Plug();
        using RunningStand stand = await RunningStand.Start(
            $"devices: [{{ name: board, profile: arduino-lines, port: {ports["tty"]}, channels: [{{ name: strain, unit: V }}] }}]");
        await using Visit visit = await browsers.Open(stand.At());
        ILocator tile = visit.Tile("strain");
        await stand.HasRecorded("strain", 100);
        await Expect(tile.Locator(".state")).ToHaveTextAsync("live");

        device.Signal(Child.Terminate);
        await device.Exit();
        await Expect(tile.Locator(".state")).ToHaveTextAsync("disconnected");
        await Expect(tile).ToContainTextAsync("Old value");
        await Expect(tile.Locator(".number")).ToHaveCSSAsync("text-decoration-line", "line-through");
        async Task<string> Shown(string part) => (await tile.Locator(part).InnerTextAsync()).Split(" (")[0];
        await Wait.Until(async () => (await Child.Run(Child.Instrument, "analyze", stand.Recording)).Output.Contains(
            $"strain: {await Shown(".value")} {await Shown(".number .unit")} {await Shown(".uncertainty")} {await Shown(".margin .unit")} (",
            StringComparison.Ordinal));

        using Child again = Plug();
        await Expect(tile.Locator(".state")).ToHaveTextAsync("live");
        await Expect(tile.Locator(".number")).ToHaveCSSAsync("text-decoration-line", "none");
        await Expect(tile).ToContainTextAsync("Readings missing");
        await visit.Page.GotoAsync(stand.At("channel=strain&view=history"));
        await Expect(visit["[data-figure=history] .legend"]).ToContainTextAsync("no readings");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_stopped_service_shows_as_disconnected_until_it_is_back()
    {
        Outside.RequireLinux();
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At());
        await Expect(visit.Tile("white").Locator(".verdict")).ToContainTextAsync("Pass");

        stand.Program.Signal(Child.Terminate);
        await stand.Program.Exit();
        await Expect(visit["#lost"]).ToContainTextAsync("Every number here is old");
        await Expect(visit.Tile("white").Locator(".number")).ToHaveCSSAsync("text-decoration-line", "line-through");
        await Expect(visit.Tile("white").Locator(".verdict")).ToBeHiddenAsync();
        await Expect(visit.Page).ToHaveTitleAsync(new Regex("^Disconnected"));

        await stand.Restart();
        await Expect(visit["#link-state"]).ToHaveTextAsync("Live");
        await Expect(visit["#lost"]).ToBeHiddenAsync();
        await Expect(visit["#journal td:text-is('start')"]).ToHaveCountAsync(2);
        Assert.All(visit.Faults, fault => Assert.Contains("net::ERR_", fault, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_service_that_falls_silent_without_an_error_shows_as_disconnected_too()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At());
        await Expect(visit["#link-state"]).ToHaveTextAsync("Live");

        await visit.Page.RouteAsync("**/dashboard/panel", _ => { });

        await Expect(visit["#link-state"]).ToHaveTextAsync("Disconnected");
        await Expect(visit.Tile("white").Locator(".number")).ToHaveCSSAsync("text-decoration-line", "line-through");
    }

    [Fact]
    public async Task Ten_dashboards_on_64_channels_cost_no_reading()
    {
        using RunningStand stand = await RunningStand.Start(
            "refresh: 2s\ndevices: [{ name: rack, profile: simulator, settings: { rate: 1000, channels: 64 }, signals: [mean=1 white=0.001] }]");
        await using Visit first = await browsers.Open(stand.At("channel=rack.ch1"), new() { ViewportSize = new() { Width = 400, Height = 400 } });
        await Expect(first["[data-figure=acf] .main-svg"].First).ToBeVisibleAsync();

        // Windows of one browser, which share its six connections.
        Visit[] others = await Task.WhenAll(Enumerable.Range(0, 9).Select(_ => first.OpenBeside(stand.At())));
        await Task.WhenAll(others.Select(async visit =>
        {
            ILocator last = visit["#tiles .tile:nth-child(64) .readout"];
            await Expect(last).Not.ToHaveTextAsync((await last.TextContentAsync())!);
        }));
        await others[0]["#filter"].FillAsync("ch64");
        await Expect(others[0]["#tiles .tile:not([hidden])"]).ToHaveCountAsync(1);
        JsonElement result = await stand.Get("api/channels");

        Assert.All(result.GetProperty("channels").EnumerateArray(), channel =>
            Assert.True(channel.GetProperty("received").GetInt64() > 0 && channel.GetProperty("lost").GetInt64() == 0));
        Assert.Equal(0, result.GetProperty("recording").GetProperty("lostReadings").GetInt64());
        Assert.Empty(others.Append(first).SelectMany(visit => visit.Faults));
    }

    [Fact]
    public async Task From_another_machine_one_token_opens_the_page_its_plots_and_its_actions_and_the_other_only_reads()
    {
        const string Token = "a token for this test only";
        const string ReadingToken = "a token that may only read";
        using TempFolder secrets = new();
        string http = $"http: {{ hosts: [{Browsers.OtherHost}], readOnlyTokenFile: '{secrets.Write("token", ReadingToken)}' }}";
        using RunningStand stand = await RunningStand.Start(RunningStand.TwoChannels + http, Token);
        await using Visit visit = await browsers.Open(
            $"http://{Browsers.OtherHost}:{stand.Address.Port}/#channel=white", new() { HttpCredentials = new() { Username = "anyone", Password = Token } });

        await Expect(visit["[data-figure=acf] .main-svg"].First).ToBeVisibleAsync();
        await visit.Press("Note…");
        await visit["textarea"].FillAsync("Door opened");
        await visit.Press("Add note");

        await Expect(visit["#journal"]).ToContainTextAsync("Door opened");
        Assert.Equal(System.Net.HttpStatusCode.Unauthorized, (await Assert.ThrowsAsync<HttpRequestException>(() => stand.Get("dashboard/panel"))).StatusCode);

        await using Visit guest = await browsers.Open(
            $"http://{Browsers.OtherHost}:{stand.Address.Port}/", new() { HttpCredentials = new() { Username = "guest", Password = ReadingToken } });
        await Expect(guest["#read-only"]).ToBeVisibleAsync();
        await Expect(guest["#toolbar .actions button:not(#lesson-open):visible"]).ToHaveTextAsync(["↓ Readings", "↓ Report"]);
        Assert.Empty(visit.Faults.Concat(guest.Faults));
    }
}
