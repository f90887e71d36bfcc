namespace Instrument.Browser.Tests;

public sealed class CalibrateTests(Browsers browsers)
{
    [Fact]
    public async Task By_keyboard_a_calibration_asks_above_30_V_can_be_stopped_takes_typed_readings_and_gives_its_devices_back()
    {
        using RunningStand stand = await RunningStand.Start("""
            plans: [plan.yaml]
            http: { calibrate: true }
            devices:
              - { name: cal, profile: simulator-source, settings: { range: 100 } }
              - { name: meter, profile: simulator, follows: cal, settings: { rate: 500 }, signals: [white=0.0001],
                  channels: [{ name: dut, unit: V }] }
              - { name: bystander, profile: simulator, signals: [white=1] }
            """);
        stand.Folder.Write("plan.yaml", """
            source: { device: cal, output: voltage, min: 0, max: 50 }
            channel: dut
            points: [1, { set: 40, typed: true, resolution: 0.01 }]
            prompt: Connect the leads.
            measure: { wait: 0.1s, count: 100 }
            tolerance: 0.1
            """);
        await using Visit visit = await browsers.Open(stand.At("channel=dut"));
        Keys keys = visit.Keys;
        await keys.Press("Null…");
        await keys.Press("Apply");
        await Expect(visit["#channel .zero"]).ToContainTextAsync("Nulled");
        await keys.Follow("Calibrate");
        async Task Begin()
        {
            await keys.Type("Item", "SN-7");
            await keys.Tick("This plan applies up to 40 V");
            await keys.Press("Start the calibration");
            await Expect(visit["#calibrate-question"]).ToBeVisibleAsync();
        }

        async Task Answer(string question, string text)
        {
            await Expect(visit["#calibrate-question"]).ToContainTextAsync(question);
            await visit.Page.Keyboard.TypeAsync($"{text}\n");
        }

        await Begin();
        await keys.Follow("Channels");
        await Expect(visit["#loan"]).ToContainTextAsync("A calibration is using cal, meter,");
        await Expect(visit["#tiles .name"]).ToHaveTextAsync(["bystander"]);
        await keys.Follow("Follow it");
        await keys.Press("Stop, and switch");
        await Expect(visit["#calibrate-status"]).ToContainTextAsync("0 of 2 points. It was stopped.");

        await Begin();
        await Answer("Connect the leads.", "");
        await Answer("At 40 V", "40,25");
        await Answer("Not taken", "40.25");
        await Expect(visit["#calibrate-points tbody td:nth-child(2)"]).ToHaveTextAsync(["1 V", "40 V"]);
        await Expect(visit["#calibrate-points tbody td:nth-child(3)"]).ToHaveTextAsync(["pass", "fail"]);
        await Expect(visit["#calibrations li"]).ToHaveCountAsync(2);
        string error = await visit["#calibrate-points tbody td:nth-child(4)"].Last.InnerTextAsync();
        Assert.StartsWith("0.25", error);
        string certificate = await keys.Download("Certificate");
        Assert.All(["SN-7", error], fact => Assert.Contains(fact, certificate));

        await keys.Follow("Channels");
        await Expect(visit.Tile("dut").Locator(".state")).ToHaveTextAsync("live");
        await Expect(visit.Tile("dut").Locator(".zero")).ToContainTextAsync("Nulled");
        await Expect(visit["#loan"]).ToBeHiddenAsync();
        Assert.Empty(visit.Faults);
    }
}
