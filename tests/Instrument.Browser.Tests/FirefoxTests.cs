namespace Instrument.Browser.Tests;

public sealed class FirefoxTests(Browsers browsers)
{
    [Fact]
    public async Task Every_page_works_and_an_item_is_measured_stored_and_reported()
    {
        Outside.Program("firefox-esr");
        using RunningStand stand = new();
        stand.Folder.Write("stand.yaml", $"{RunningStand.TwoChannels}plans: [plan.yaml]\nhttp: {{ calibrate: true }}");
        stand.Folder.Write("plan.yaml", "channel: white\nunit: V\npoints: [10, 10.5]");
        await stand.Restart();
        await using Visit visit = await browsers.OpenInFirefox(stand.At());

        await visit.Tile("white").ClickAsync();
        await Expect(visit["#figures figure:has(.main-svg)"]).ToHaveCountAsync(7);
        await visit["#view-history"].ClickAsync();
        await Expect(visit["[data-figure=history] .xtick"].First).ToBeVisibleAsync();
        await visit.Press("Measure…");
        await visit.Page.Keyboard.TypeAsync("SN-1\n");
        await Expect(visit[".banner"]).ToHaveTextAsync("✓ PassSN-1");
        await visit.Page.Keyboard.PressAsync("Escape");

        await visit["[data-page=setup]"].ClickAsync();
        await visit.Press("Edit…");
        await visit.Keys.Type("Upper limit", "6\n");
        await Expect(visit["#setup-devices"]).ToContainTextAsync("slow, in V, at most 6");
        await visit["[data-page=calibrate]"].ClickAsync();
        await Expect(visit["#calibrate-plan"]).ToContainTextAsync("2 points.");
        await visit["[data-page=file]"].ClickAsync();
        await visit["#file-input"].SetInputFilesAsync(stand.Folder.Write("log.csv", ExploreTests.Log()));
        await Expect(visit["#explore-file .gist"]).ToContainTextAsync("level:");

        await visit["[data-page=measurements]"].ClickAsync();
        string result = (await visit["#stored .statement"].InnerTextAsync()).Split(": ")[1].Split(" (")[0];
        await visit.Press("Report");
        string? Saved() => Directory.GetFiles(browsers.FirefoxDownloads.Path, "*.html")
            .FirstOrDefault(file => File.ReadAllText(file).TrimEnd().EndsWith("</html>", StringComparison.Ordinal));
        await Wait.Until(() => Saved() is not null);
        await using Visit report = await visit.OpenBeside(new Uri(Saved()!).AbsoluteUri);
        await Expect(report[".result"]).ToHaveTextAsync(result);
        await Expect(report["[data-figure=raw] .xtick"].First).ToBeVisibleAsync();
        Assert.Empty(visit.Faults.Concat(report.Faults));
    }
}
