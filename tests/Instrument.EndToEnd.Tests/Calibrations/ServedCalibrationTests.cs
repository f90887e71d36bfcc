using System.Net.Http.Json;
using System.Text.Json;
using Instrument.EndToEnd.Tests.Stand;

namespace Instrument.EndToEnd.Tests.Calibrations;

/// <summary>A calibration that the dashboard starts in a running stand.</summary>
public sealed class ServedCalibrationTests
{
    [Fact]
    public async Task It_borrows_only_its_own_devices_and_stopping_the_service_leaves_the_source_safe()
    {
        Outside.RequireLinux();
        using TempFolder folder = new();
        using MockSource source = new();
        folder.Write("source.yaml", MockSource.Profile);
        folder.Write("plan.yaml", "source: { device: cal, output: voltage, min: 0, max: 10 }\nchannel: dut\npoints: [5]\nmeasure: { wait: 1h }");
        using RunningStand stand = await RunningStand.Start(folder.Write("stand.yaml", $$"""
            {{source.Stand}}
              - { name: oven, profile: simulator, settings: { rate: 100 }, signals: [ramp=1], channels: [t] }
            derived: { twice: 2 * t, half: dut / 2 }
            plans: [plan.yaml]
            http: { calibrate: true }
            """));
        string? fingerprint = (await stand.Get("dashboard/calibration/plans")).GetProperty("plans")[0].Word("fingerprint");
        await stand.Channel(dut => dut.Count("n") > 0);

        (await stand.Client.PostAsJsonAsync("dashboard/calibration/start", new { plan = 0, fingerprint })).EnsureSuccessStatusCode();
        await Wait.Until(() => source.IsOn);

        long before = (await stand.Channel(channel => channel.Word("name") == "t")).Count("received");
        await stand.Channel(oven => oven.Count("received") > before + 20);
        JsonElement panel = await stand.Get("dashboard/panel");
        Assert.Equal(["t", "twice"], panel.GetProperty("tiles").EnumerateArray().Select(tile => tile.Word("name")));
        Assert.StartsWith("A calibration is using cal, dmm, whose", panel.Word("loan"));
        Assert.Contains("A calibration is using cal, dmm, whose", (await stand.Get("api/journal")).GetRawText());

        Exited ended = await stand.Stop();

        Assert.Equal(("OUTP OFF", false), (source.Commands[^1], source.IsOn));
        JsonElement run = JsonSerializer.Deserialize<JsonElement>(ended.Output).GetProperty("channels").EnumerateArray()
            .Single(channel => channel.Word("name") == "t");
        Assert.Equal((0, run.Count("received")), (run.Count("lost"), run.GetProperty("run").Count("n")));
    }
}
