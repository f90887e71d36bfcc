using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

public sealed class SetupTests(Chromium chromium)
{
    [Fact]
    public async Task Without_a_stand_file_a_cable_leads_to_a_channel_with_limits()
    {
        Outside.RequireLinux();
        using TempFolder ports = new();
        using Child device = Child.Start(
            Child.Instrument, "simulate", "arduino-lines", "--pty", ports["tty"], "--rate", "100", "--signal", "mean=2.5 white=0.001");
        using RunningStand stand = await RunningStand.Start(null);
        await Wait.Until(() => File.Exists(ports["tty"]));
        await using Visit visit = await chromium.Open(stand.At());
        await visit["#first-step a"].ClickAsync();
        await visit.Press("Add instrument…");
        await visit["#device-dialog [name=port]"].FillAsync(ports["tty"]);
        await visit.Press("Identify");
        await Expect(visit["[name=profile]"]).ToHaveValueAsync("arduino-lines");
        await visit.Press("Show live readings");
        await Expect(visit["#device-channels b"]).ToHaveTextAsync(new Regex(@"^2\.(5|49)"));
        Assert.False(File.Exists(stand.Folder["stand.yaml"]));
        await visit["#device-channels input"].FillAsync("load: #1");
        await visit.Press("Save");

        await visit.Press("Edit…");
        await visit["[name=sensor]"].SelectOptionAsync("gain");
        await visit["[name=gain]"].FillAsync("4");
        await visit["[name=unit]"].FillAsync("N");
        await visit["[name=high]"].FillAsync("11");
        await visit.Press("Save");
        await Expect(visit["#setup-devices"]).ToContainTextAsync("at most 11");
        await visit["#home"].ClickAsync();
        await Expect(visit.Tile("load: #1").Locator(".number")).ToHaveTextAsync(new Regex(@"^(10\.0|9\.99).* N$"));
        await Expect(visit.Tile("load: #1").Locator(".verdict")).ToHaveTextAsync("✓ Pass");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_dropped_log_and_a_recorded_period_give_their_plateaus_and_fits()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await chromium.Open(stand.At("page=file"));
        Random random = new(1);
        await visit["#file-input"].SetInputFilesAsync(
            stand.Folder.Write("log.csv", "level,slope\n" + string.Concat(Enumerable.Range(0, 600).Select(row =>
            string.Create(CultureInfo.InvariantCulture,
                $"{(row < 300 ? 1.25 : 4.25) + (0.001 * random.NextDouble())},{(0.25 * row) + random.NextDouble()}\n")))));
        await Expect(visit["#explore-file .gist"]).ToContainTextAsync("level:");
        await visit.Press("Plateaus");
        await Expect(visit["#explore-file .gist tbody td:nth-child(2)"]).ToHaveTextAsync([new Regex(@"^1\.250"), new Regex(@"^4\.250")]);

        await stand.HasRecorded("white", 1000);
        await visit.Page.GotoAsync(stand.At("channel=white&view=history"));
        await visit.Press("Result");
        await Expect(visit["#explore-period .gist"]).ToContainTextAsync(new Regex(@"white: (10\.000|9\.999)"));
        await visit["#explore-period [name=against]"].SelectOptionAsync(new SelectOptionValue { Label = "against time and slow" });
        await visit.Press("Fit");
        await Expect(visit["#explore-period .gist caption"]).ToContainTextAsync("white against time and slow");
        await Expect(visit["#explore-period figure:has(.main-svg)"]).ToHaveCountAsync(4);
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_calibration_asks_above_30_V_follows_its_prompt_can_be_stopped_and_gives_the_devices_back()
    {
        using RunningStand stand = await RunningStand.Start("""
            plans: [plan.yaml]
            http: { calibrate: true }
            devices:
              - { name: cal, profile: simulator-source, settings: { range: 100 } }
              - { name: meter, profile: simulator, follows: cal, settings: { rate: 500 }, signals: [white=0.0001],
                  channels: [{ name: dut, unit: V }] }
            """);
        stand.Folder.Write("plan.yaml", """
            source: { device: cal, output: voltage, min: 0, max: 50 }
            channel: dut
            points: [1, 40]
            prompt: Connect the leads.
            measure: { wait: 0.1s, count: 100 }
            tolerance: 0.1
            """);
        await using Visit visit = await chromium.Open(stand.At("channel=dut"));
        await visit.Press("Null…");
        await visit.Press("Apply");
        await Expect(visit["#channel .zero"]).ToContainTextAsync("Nulled");
        await visit["[data-page=calibrate]"].ClickAsync();
        async Task Begin()
        {
            await Expect(visit["#calibrate-hazard"]).ToContainTextAsync("up to 40 V");
            await visit["[name=confirmed]"].CheckAsync();
            await visit["#calibrate [name=item]"].FillAsync("SN-7");
            await visit.Press("Start the calibration");
            await Expect(visit["#calibrate-question"]).ToContainTextAsync("Connect the leads.");
        }

        await Begin();
        await visit.Press("Stop, and switch");
        await Expect(visit["#calibrate-status"]).ToContainTextAsync("0 of 2 points. It was stopped.");
        await Begin();
        await visit.Page.Keyboard.PressAsync("Enter");
        await Expect(visit["#calibrate-points tbody td:nth-child(2)"]).ToHaveTextAsync(["1 V", "40 V"]);
        await Expect(visit["#calibrations li"]).ToHaveCountAsync(2);
        IDownload certificate = await visit.Page.RunAndWaitForDownloadAsync(() => visit["#calibrations button"].First.ClickAsync());
        Assert.Contains("SN-7", File.ReadAllText(await certificate.PathAsync()), StringComparison.Ordinal);
        await visit["#home"].ClickAsync();
        await Expect(visit.Tile("dut").Locator(".state")).ToHaveTextAsync("live");
        await Expect(visit.Tile("dut").Locator(".zero")).ToContainTextAsync("Nulled");
        Assert.Empty(visit.Faults);
    }
}
