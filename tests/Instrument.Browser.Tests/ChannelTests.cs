using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

public sealed class ChannelTests(Browsers browsers)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task The_keyboard_alone_reaches_every_plot_and_resets_the_run_on_a_phones_width()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At(), new() { ViewportSize = new() { Width = 360, Height = 740 } });
        await stand.HasRecorded("white", 500);
        await visit.Keys.Follow("white");
        await Expect(visit["#figures figure:has(.main-svg) h3"]).ToHaveTextAsync(
            ["Raw readings", "Cleaned readings", "Autocorrelation", "U against averaging time", "Distribution", "Noise spectrum", "Allan deviation"]);
        await Expect(visit["#tables"]).ToContainTextAsync("first-zero estimate");
        Assert.Equal(360, await visit.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await visit.Keys.Follow("Run");
        await Expect(visit["#figures figure:has(.main-svg)"]).ToHaveCountAsync(4);
        DateTimeOffset before = (await stand.Get("api/channels/white")).GetProperty("runSince").GetDateTimeOffset();
        await visit.Keys.Press("Reset…");
        await visit.Keys.Press("Reset");

        await Expect(visit["#journal"]).ToContainTextAsync("A new run begins");
        await Wait.Until(async () => (await stand.Get("api/channels/white")).GetProperty("runSince").GetString() is { } since
            && DateTimeOffset.Parse(since, CultureInfo.InvariantCulture) > before);
        Assert.Equal(before, (await stand.Get("api/channels/slow")).GetProperty("runSince").GetDateTimeOffset());
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task A_measurement_to_a_target_says_whether_it_was_reached()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At("channel=white"));
        await visit.Press("Measure…");
        await visit["[name=goal]"].SelectOptionAsync("untilU");
        async Task Measure(string target, string seconds, string answer)
        {
            await visit["[name=untilU]"].FillAsync(target);
            await visit["[name=max]"].FillAsync(seconds);
            await visit.Press("Start");
            await Expect(visit["#measure-dialog .answer"]).ToContainTextAsync(answer);
        }

        await Measure("1,5", "60", "decimal point");
        await Measure("5e-4", "60", "Target reached");
        await Expect(visit["#measure-dialog .target"]).ToHaveTextAsync(new Regex(@"^Type A U = \d+ µV, against a target of 500 µV"));
        await Measure("1e-9", "0.5", "Not reached");
        Assert.Empty(visit.FaultsBesideRefusals);
    }

    [Fact]
    public async Task A_budget_shows_as_combined_and_a_null_is_taken_and_removed()
    {
        // A uniform term of half-width 0.3 has u = 0.3 / √3 = 0.17, and the noise is nothing beside it.
        using RunningStand stand = await RunningStand.Start(RunningStand.TwoChannels.Replace("name: white,",
            "name: white, typeB: [{ name: leads, uniform: 0.3 }],", StringComparison.Ordinal));
        await using Visit visit = await browsers.Open(stand.At());
        await visit["#correlation summary"].ClickAsync();
        await Expect(visit["#correlation tbody tr"]).ToHaveTextAsync([new Regex("^1: white1.00"), new Regex("^2: slow.*1.00$")]);
        await Expect(visit.Tile("slow").Locator(".coverage")).ToContainTextAsync("type A only");
        await visit.Tile("white").ClickAsync();
        await Expect(visit["#channel .coverage"]).ToContainTextAsync("combined");
        await Expect(visit["#tables tr:has-text('leads')"]).ToContainTextAsync("0.17 V");
        await Expect(visit["[data-figure=cleaned] .caption"]).ToContainTextAsync("One reading has u = 0.17 V");

        // The target is on the type A U, which the budget's 0.34 V must not be taken for.
        await visit.Press("Measure…");
        await visit["[name=goal]"].SelectOptionAsync("untilU");
        await visit["[name=untilU]"].FillAsync("1 mV");
        await visit.Press("Start");
        await Expect(visit["#measure-dialog .target"]).ToHaveTextAsync(new Regex(@"^Type A U = [\d.]+ µV, .* 1.00 mV.*rest of the budget"));
        await Expect(visit[".outcome .result"]).ToContainTextAsync("± 0.34 V");
        await visit.Press("Close");

        await visit.Press("Null…");
        await visit.Press("Apply");
        await Expect(visit["#channel .value"]).ToHaveTextAsync(new Regex(@"^-?0\.0"));
        await Expect(visit["#channel .zero"]).ToHaveTextAsync(new Regex(@"^Nulled: (10\.0|9\.9)"));
        await visit.Press("Null…");
        await visit["[name=remove]"].CheckAsync();
        await visit.Press("Cancel");
        await visit.Press("Null…");
        await Expect(visit["[name=remove]"]).Not.ToBeCheckedAsync();
        await visit["[name=remove]"].CheckAsync();
        await visit.Press("Apply");
        await Expect(visit["#channel .value"]).ToHaveTextAsync("10.00");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task History_zooms_from_a_month_to_single_readings_and_never_loses_a_spike()
    {
        using RunningStand stand = await RunningStand.Start(
            "devices: [{ name: v, profile: simulator, settings: { rate: 2000 }, signals: [mean=10 white=0.001 spikes=1:0.005] }]");
        await using Visit visit = await browsers.Open(stand.At("channel=v&view=history"), new() { TimezoneId = "Asia/Kolkata" });
        await stand.HasRecorded("v", 4000);
        ILocator plot = visit["[data-figure=history] .plot"];

        await visit.Press("Month");
        await Wait.Until(() => plot.EvaluateAsync<bool>(
            "plot => plot.data?.[0].y.length < 9 && plot.data[0].y.some(y => y !== null && Math.abs(y - 10) > 0.5)"));
        await visit["#spans button"].Last.ClickAsync();
        await Wait.Until(() => plot.EvaluateAsync<bool>("plot => plot.data[0].y.length > 100"));
        await plot.ScrollIntoViewIfNeededAsync();
        LocatorBoundingBoxResult box = (await plot.BoundingBoxAsync())!;
        await visit.Page.Mouse.MoveAsync(box.X + 150, box.Y + 100);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(box.X + 175, box.Y + 100, new() { Steps = 3 });
        await visit.Page.Mouse.UpAsync();
        await Expect(visit["#spans [aria-pressed=true]"]).ToHaveCountAsync(0);
        await visit.Press("Zoom in");

        await Expect(visit["[data-figure=history] .caption"]).ToContainTextAsync("Every single reading");
        await visit.Page.ReloadAsync();
        await Expect(visit["[data-figure=history] .caption"]).ToContainTextAsync("Every single reading");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task The_readings_and_the_report_download_and_markup_stays_text_in_both_pages()
    {
        using RunningStand stand = await RunningStand.Start($$"""
            name: "{{Markup}}"
            deviceUnderTest: "{{Markup}}"
            devices:
              - name: "{{Markup}}"
                profile: simulator
                settings: { rate: 500 }
                signals: [mean=10 white=0.001 drift=0.01 tone=0.01:50]
                channels: [{ name: "{{Markup}}", unit: "</script>{{Markup}}", limits: { high: 1 } }]
            """);
        await using Visit visit = await browsers.Open(stand.At());
        await stand.HasRecorded(Markup, 500);
        await Expect(visit["#alarms"]).ToContainTextAsync(Markup);
        await visit.Tile(Markup).ClickAsync();
        await visit.Press("Note…");
        await visit["textarea"].FillAsync($"A note of {Markup}");
        await visit.Press("Add note");
        await Expect(visit["#journal"]).ToContainTextAsync($"A note of {Markup}");
        await Expect(visit["[data-figure=raw] .y-title"]).ToContainTextAsync(Markup);
        await Expect(visit["img[src=x]"]).ToHaveCountAsync(0);

        string[] rows = await File.ReadAllLinesAsync(await visit.Download("Readings", stand.Folder["readings.csv"]));
        Assert.InRange(rows.Length, 400, 4096 * 4);
        Assert.All(rows[1..], row => Assert.Equal(10, double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture), 3.0));

        // The note reaches the disk a moment after the page shows it.
        await Wait.Until(async () =>
            File.ReadAllText(await visit.Download("Report", stand.Folder["report.html"])).Contains("A note of", StringComparison.Ordinal));
        await using Visit report = await browsers.Open(new Uri(stand.Folder["report.html"]).AbsoluteUri);
        await Expect(report["figure:has(.main-svg)"]).ToHaveCountAsync(7);
        await Expect(report[".channel h2"]).ToHaveTextAsync(Markup);
        await Expect(report[".result"]).ToHaveTextAsync(new Regex($"± .* {Regex.Escape($"</script>{Markup}")}$"));
        await Expect(report[".journal"]).ToContainTextAsync($"A note of {Markup}");
        await Expect(report["img"]).ToHaveCountAsync(0);
        Assert.Empty(visit.Faults.Concat(report.Faults));
    }
}
