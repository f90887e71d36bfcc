using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

public sealed class JobTests(Browsers browsers)
{
    [Fact]
    public async Task By_keyboard_scanned_items_get_a_verdict_and_are_found_exported_and_voided()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At());
        Keys keys = visit.Keys;
        await keys.Press("Measure…");
        await keys.Type("Readings", "500");
        await keys.Type("Item", "Pièce-1\n");
        await Expect(visit[".banner"]).ToHaveTextAsync("✓ PassPièce-1");
        await visit.Page.Keyboard.TypeAsync("SN-2\n");
        await Expect(visit[".banner"]).ToHaveTextAsync("✓ PassSN-2");

        await keys.Type("Readings", "50000");
        await keys.Type("Item", "SN-3\nSN-4\n");
        await Expect(visit["#measure-early"]).ToContainTextAsync("“SN-4” was not measured");
        await Expect(visit["#measure-dialog .answer"]).ToContainTextAsync(new Regex(@"white: \d+ of 50000 readings"));
        await keys.Press("Cancel");
        await Expect(visit[".banner"]).ToHaveTextAsync("CancelledSN-3");
        await visit.Page.Keyboard.PressAsync("Escape");

        await keys.Follow("Measurements");
        await Expect(visit["#stored li"]).ToHaveCountAsync(4);
        await keys.Type("Find a measurement", "piece white");
        await Expect(visit["#stored li"]).ToHaveCountAsync(1);
        Assert.Contains("Pièce-1,white", Assert.Single((await keys.Download("CSV")).TrimEnd().Split('\n')[1..]));
        string statement = await visit["#stored .statement"].InnerTextAsync();
        Assert.Contains(statement.Split(": ")[1].Split(" (")[0], await keys.Download("Report"));
        await keys.Press("Void…");
        await visit.Page.Keyboard.TypeAsync("Loose lead\n");
        await Expect(visit["#stored li"]).ToContainTextAsync("Voided: Loose lead");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task Without_a_recording_none_is_promised_and_a_slow_channel_gets_a_long_zero()
    {
        using RunningStand stand = await RunningStand.Start(
            "recording: { enabled: false }\ndevices: [{ name: v, profile: simulator, settings: { rate: 2 }, signals: [white=1] }]");
        await using Visit visit = await browsers.Open(stand.At("channel=v"));
        await Expect(visit["#channel .counts"]).ToContainTextAsync(new Regex("[1-9]"));

        await visit.Press("Null…");
        await Expect(visit["#null-dialog [name=duration]"]).ToHaveValueAsync("50");
        await visit.Press("Cancel");
        await visit.Press("Note…");
        await Expect(visit["#note-fate"]).ToContainTextAsync("keeps no recording");
        await Expect(visit["#readings:visible, #report:visible, #view-history:visible"]).ToHaveCountAsync(0);
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_reset_reaches_the_channel_that_it_names_and_the_download_has_each_runs_own_readings()
    {
        using RunningStand stand = await RunningStand.Start("""
            devices:
              - name: sim
                profile: simulator
                settings: { rate: 200 }
                signals: [ramp=1, ramp=1, ramp=1]
                channels: [a/b, a%2Fb, ".."]
            """);
        await stand.HasRecorded("a/b", 100);
        await using Visit visit = await browsers.Open(stand.At("channel=a%252Fb"));
        foreach (string name in (string[])["a%2Fb", ".."])
        {
            await visit.Page.GotoAsync(stand.At($"channel={Uri.EscapeDataString(name)}"));
            await visit.Press("Reset…");
            await visit.Press("Reset");
            await Expect(visit["#journal tr:has-text('on request') td:nth-child(3)"]).ToHaveTextAsync(name);
        }

        IDownload named = await visit.Page.RunAndWaitForDownloadAsync(async () =>
        {
            await visit.Page.GotoAsync(stand.At("channel=a/b"));
            await visit.Press("Readings");
        });
        Assert.Matches(@"^a_b \d{4}-\d\d-\d\dT\d{6}Z\.csv$", named.SuggestedFilename);

        await visit.Page.GotoAsync(stand.At("view=run"));
        string[][] rows = [];
        await Wait.Until(async () =>
        {
            rows = [.. File.ReadLines(await visit.Download("Readings", stand.Folder["run.csv"])).Skip(1).Select(row => row.Split(','))];
            return rows[^1][3] != "";
        });

        // The signal is each reading's own number, so a column's first value tells where its run began.
        double First(int column) => double.Parse(rows.First(row => row[column] != "")[column], CultureInfo.InvariantCulture);
        Assert.True(First(1) + 100 <= First(2) && First(2) < First(3), $"{First(1)}, {First(2)}, {First(3)}");
        Assert.Equal("a%2Fb", (await stand.Get("api/channels/a%252Fb")).GetProperty("name").GetString());
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task On_a_phone_a_dead_device_is_named_once_and_names_notes_and_alarms_can_be_found()
    {
        using TempFolder ports = new();
        string dead = string.Join(", ", Enumerable.Range(1, 12).Select(number => $"thermocouple{number}"));
        using RunningStand stand = await RunningStand.Start($$"""
            devices:
              - { name: board, profile: arduino-lines, port: "{{ports["none"].Replace('\\', '/')}}", channels: [{{dead}}] }
              - { name: sim, profile: simulator, signals: [mean=10 white=0.001],
                  channels: [{ name: Température, unit: µV, limits: { high: 1 } }] }
            """);
        await using Visit visit = await browsers.Open(stand.At(), new() { ViewportSize = new() { Width = 390, Height = 800 } });
        await visit.Press("Note…");
        await visit["textarea"].FillAsync("u_A is odd\nsecond line");
        await visit.Press("Add note");
        await visit.Press("Reset…");
        await visit.Press("Reset");
        await Expect(visit["#reset-dialog"]).ToBeHiddenAsync();

        await Expect(visit["#alarms p:has-text('Température')"]).ToBeVisibleAsync();
        await Expect(visit["#alarms b:text('board')"]).ToHaveCountAsync(1);
        Assert.InRange((await visit.Tile("thermocouple1").Locator("h2").BoundingBoxAsync())!.Height, 10, 30);
        await visit.Tile("Température").ClickAsync();
        await visit["#back"].ClickAsync();
        await Expect(visit.Tile("Température")).ToBeInViewportAsync();
        await visit["#filter"].FillAsync("\u03bcv");
        await Expect(visit["#tiles .tile:not([hidden]) h2"]).ToHaveTextAsync("Température");
        await visit["#filter"].FillAsync("temperature");
        await Expect(visit["#tiles .tile:not([hidden]) h2"]).ToHaveTextAsync("Température");
        await Expect(visit["#journal-more"]).ToBeVisibleAsync();
        await visit["#journal-kind"].SelectOptionAsync("note");
        await Expect(visit["#journal tbody tr"]).ToHaveCountAsync(1);
        Assert.Equal("u_A is odd\nsecond line", await visit["#journal tbody td"].Last.InnerTextAsync());

        // With few channels the search has no box, so it must not hold.
        stand.Folder.Write("stand.yaml", RunningStand.TwoChannels);
        await Expect(visit["#tiles .tile:not([hidden]) h2"]).ToHaveTextAsync(["white", "slow"]);
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_report_defines_its_constants_and_keeps_an_oscillator_under_a_wide_budget_readable()
    {
        using RunningStand stand = await RunningStand.Start("""
            constants: { c: { value: 10000000.5, uniform: 3 } }
            derived: { f: "beat + c" }
            devices:
              - { name: counter, profile: simulator, settings: { rate: 500 }, signals: [white=0.001], channels: [beat] }
              - { name: bystander, profile: simulator, signals: [white=1] }
            """);
        await Wait.Until(async () => (await stand.Get("api/channels")).GetProperty("channels").GetArrayLength() == 3);
        await stand.HasRecorded("f", 500);
        await using Visit visit = await browsers.Open(stand.At("channel=f&view=run"));
        await using Visit report = await browsers.Open(new Uri(await visit.Download("Report", stand.Folder["f.html"])).AbsoluteUri);

        await Expect(report["caption:has-text('Instrument:')"]).ToHaveTextAsync(["Instrument: counter"]);
        await Expect(report["tr:has(th:text-is('where')) td"]).ToHaveTextAsync("c = 10000000.5");
        await Expect(report["[data-figure=cleaned] .y-title"]).ToContainTextAsync("less 10000000.5");
        await Expect(report["[data-figure=cleaned] .ytick"].Nth(1)).ToHaveTextAsync(new Regex(@"^(−?0\.00\d|0)$"));
        await Expect(report["[data-figure=histogram] .xtick"].Nth(1)).ToBeVisibleAsync();
        Assert.Empty(report.Faults);
    }

    [Fact]
    public async Task History_draws_each_unit_apart_and_marks_a_new_item()
    {
        static string Stand(string item, string unit) =>
            $"deviceUnderTest: {item}\ndevices: [{{ name: m, profile: simulator, signals: [mean=1 white=0.001], channels: [{{ name: i, unit: {unit} }}] }}]";
        using RunningStand stand = await RunningStand.Start(Stand("SN-1", "A"));
        await stand.HasRecorded("i", 10);
        stand.Folder.Write("stand.yaml", Stand("SN-2", "mA"));
        await Wait.Until(async () => (await stand.Get("api/channels/i/history")).GetRawText().Contains("\"mA\"", StringComparison.Ordinal));
        await using Visit visit = await browsers.Open(stand.At("channel=i&view=history"), new() { TimezoneId = "Asia/Kolkata" });

        await Expect(visit["[data-figure=history] .y-title"]).ToHaveTextAsync(["reading / A", "reading / mA"]);
        await Expect(visit["[data-figure=history] .caption"].First).ToContainTextAsync("the item is SN-2");
        DateTimeOffset changed = (await stand.Get("api/channels/i/history")).GetProperty("changes")[0].GetProperty("time").GetDateTimeOffset();
        await visit.Press("UTC");
        await Expect(visit["[data-figure=history] .caption"].First)
            .ToContainTextAsync(changed.UtcDateTime.AddHours(5.5).ToString("HH:mm:ss", CultureInfo.InvariantCulture));
        Assert.Empty(visit.Faults);
    }
}
