using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

public sealed class SetupTests(Browsers browsers)
{
    [Fact]
    public async Task Without_a_stand_file_the_keyboard_leads_from_a_cable_to_a_stored_report()
    {
        Outside.RequireLinux();
        using TempFolder ports = new();
        using Child device = Child.Start(
            Child.Instrument, "simulate", "arduino-lines", "--pty", ports["tty"], "--rate", "100", "--signal", "mean=2.5 white=0.001");
        using RunningStand stand = await RunningStand.Start(null);
        await Wait.Until(() => File.Exists(ports["tty"]));
        await using Visit visit = await browsers.Open(stand.At());
        Keys keys = visit.Keys;
        await keys.Follow("Set the stand up");
        await keys.Press("Add instrument…");
        await keys.Type("Port", ports["tty"]);
        await keys.Press("Identify");
        await Expect(visit["[name=profile]"]).ToHaveValueAsync("arduino-lines");
        await keys.Press("Show live readings");
        await Expect(visit["#device-channels b"]).ToHaveTextAsync(new Regex(@"^2\.(5|49)"));
        Assert.False(File.Exists(stand.Folder["stand.yaml"]));
        await keys.Type("Name of channel 1", "load: #1\n");

        await keys.Press("Edit…");
        await keys.Type("Unit", "N");
        await keys.Choose("Sensor", "Linear: gain × reading + offset");
        await keys.Type("Gain", "4");
        await keys.Type("Upper limit", "11");
        await keys.Unfold("More limits");
        await keys.Type("U at most", "0.5");
        await keys.Unfold("Type B terms");
        await keys.Press("Add a term");
        await keys.Choose("Kind", "Standard uncertainty");
        await keys.Type("Size", "1%\n");
        await Expect(visit["#setup-devices"]).ToContainTextAsync("at most 11, U at most 0.5, with type B terms");
        await Expect(visit["#setup-devices button"].Last).ToBeFocusedAsync();
        await keys.Press("Settings…");
        await keys.Type("Number of its calibration certificate", "K-117");
        await keys.Type("Due on", "2099-02-01\n");
        await keys.Press("Details for reports…");
        await keys.Type("Name of the stand", "Bench 3");
        await keys.Type("Ambient conditions", "23 °C\n");
        await Expect(visit["#stand"]).ToHaveTextAsync("Bench 3");

        // 1 % of 4 × 2.5 N is u = 0.1 N, and the noise is nothing beside it.
        await keys.Follow("Channels");
        await Expect(visit.Tile("load: #1").Locator(".verdict")).ToHaveTextAsync("✓ Pass");
        await keys.Press("Measure…");
        await visit.Page.Keyboard.TypeAsync("SN-1\n");
        await Expect(visit[".outcome .result"]).ToContainTextAsync("load: #1: 10.00 N ± 0.20 N");
        string report = await keys.Download("Report of no. 1");
        Assert.All(["SN-1", "10.00 N ± 0.20 N", "K-117, due 2099-02-01", "Bench 3", "23 °C"], fact => Assert.Contains(fact, report));
        await Expect(visit["#measure-dialog #message"]).ToContainTextAsync("in your downloads");
        await Expect(visit["#measure-dialog [name=item]"]).ToBeFocusedAsync();
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_form_changes_only_its_own_values_and_yields_to_an_editor()
    {
        Outside.RequireLinux();
        using TempFolder ports = new();
        using Child device = Child.Start(Child.Instrument, "simulate", "keysight-34401a", "--pty", ports["tty"], "--rate", "20");
        string written = $$"""
            devices:
              - name: dmm # the old one
                profile: keysight-34401a
                port: {{ports["tty"]}}
                settings: { nplc: 10 }
                channels:
                  - name: v
                    typeB:
                      - { name: leads, u: 1uV } # measured in May
                      - { name: switch, u: 2uV }

            """;
        using RunningStand stand = await RunningStand.Start(written);
        await using Visit visit = await browsers.Open(stand.At("page=setup"));
        (Keys keys, string file) = (visit.Keys, stand.Folder["stand.yaml"]);

        await keys.Press("Settings…");
        await keys.Type("nplc", "7\n");
        await Expect(visit["#settings-dialog .answer"]).ToContainTextAsync("nplc cannot be '7'");
        Assert.Equal(written, File.ReadAllText(file));
        await keys.Type("nplc", "1\n");
        await keys.Press("Edit…");
        await keys.Type("Size", " \n");
        await Expect(visit["#edit-dialog"]).ToBeHiddenAsync();
        written = written.Replace("nplc: 10", "nplc: 1").Replace("          - { name: switch, u: 2uV }\n", "");
        Assert.Equal(written, File.ReadAllText(file));

        await keys.Press("Edit…");
        File.AppendAllText(file, "# an editor's\n");
        await keys.Type("Upper limit", "11\n");
        await Expect(visit["#edit-dialog .answer"]).ToContainTextAsync("changed meanwhile");
        Assert.Equal($"{written}# an editor's\n", File.ReadAllText(file));
        await visit.Page.ReloadAsync();
        await keys.Press("Remove…");
        await keys.Press("Remove");
        await Expect(visit["#setup-state"]).ToContainTextAsync("no instrument");
        await Expect(visit["#device"]).ToBeFocusedAsync();
        Assert.Empty(visit.FaultsBesideRefusals);
    }
}
