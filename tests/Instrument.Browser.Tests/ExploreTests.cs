using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Recording;

namespace Instrument.Browser.Tests;

public sealed class ExploreTests(Browsers browsers)
{
    private const string Drop = """
        text => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], "dropped.csv"));
          const isRefused = type => document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
          return isRefused("dragover") || isRefused("drop");
        }
        """;

    /// <summary>A reading a second: two plateaus, and a rise of 0.25 a second.</summary>
    public static string Log()
    {
        Random random = new(1);
        return "time,level,slope\n" + string.Concat(Enumerable.Range(0, 600).Select(row => FormattableString.Invariant(
            $"{row},{(row < 300 ? 1.25 : 4.25) + (0.001 * random.NextDouble())},{(0.25 * row) + (0.01 * random.NextDouble())}\n")));
    }

    [Fact]
    public async Task By_keyboard_a_log_and_a_typed_period_give_their_results_plateaus_and_fits()
    {
        using RunningStand stand = await RunningStand.Start();
        await using Visit visit = await browsers.Open(stand.At());
        Keys keys = visit.Keys;
        await Expect(visit.Tile("white")).ToBeVisibleAsync();

        Assert.False(await visit.Page.EvaluateAsync<bool>(Drop, Log()));
        await Expect(visit["#explore-file .gist"]).ToContainTextAsync("level:");
        await keys.Press("Plateaus");
        await Expect(visit["#explore-file .gist tbody td:nth-child(2)"]).ToHaveTextAsync([new Regex(@"^1\.250"), new Regex(@"^4\.250")]);
        await keys.Choose("Channel", "slope");
        await keys.Press("Fit");
        await Expect(visit["#explore-file .gist tr:has(th:text-is('time'))"]).ToContainTextAsync(new Regex(@"\((15\.000|14\.999).*\) per min"));

        // Whether the commas part columns or decimals, the file does not say.
        await keys.Upload("Drop a log file", stand.Folder.Write("commas.csv", string.Concat(Enumerable.Repeat("1,500\n1,502\n", 20))));
        await Expect(visit["#explore-file [role=status]"]).ToHaveTextAsync(new Regex("^(?!.*--).*“decimal: comma”"));
        await keys.Choose("Decimal", "comma");
        await keys.Press("Read it again");
        await Expect(visit["#explore-file .gist"]).ToContainTextAsync("1.501");

        await stand.HasRecorded("white", 1000);
        await keys.Follow("Channels");
        await keys.Follow("white");
        await keys.Follow("History");
        await Expect(visit["#period [name=from]"]).Not.ToBeEmptyAsync();
        await keys.Press("Result");
        await Expect(visit["#explore-period .gist"]).ToContainTextAsync(new Regex(@"white: (10\.000|9\.999)"));
        await keys.Choose("Fit against", "against time and slow");
        await keys.Press("Fit");
        await Expect(visit["#explore-period .gist caption"]).ToContainTextAsync("white against time and slow");
        await Expect(visit["#explore-period figure:has(.main-svg)"]).ToHaveCountAsync(4);

        await keys.Type("From", "2020-01-01");
        await keys.Type("To", "2020-01-02\n");
        await Expect(visit["[data-figure=history] .caption"]).ToContainTextAsync("no reading in this period");
        await keys.Press("Readings");
        await Expect(visit["#message"]).ToContainTextAsync("so nothing was downloaded");
        await keys.Press("Report");
        await Expect(visit["#message"]).ToHaveTextAsync(new Regex("^No report was saved.*Choose a wider period.$"));
        await Expect(visit["#message"]).ToBeInViewportAsync();
        Assert.Empty(visit.FaultsBesideRefusals);
    }

    [Fact]
    public async Task Minutes_on_each_of_two_days_show_their_outage_and_change_of_instrument_and_make_a_report()
    {
        // At 25 readings a second, a day has 2.16 million slots.
        using RunningStand stand = new();
        DateTimeOffset today = DateTimeOffset.UtcNow.AddHours(-1);
        (DateTimeOffset Start, string Identity)[] sessions = [(today.AddDays(-1), "ACME,1"), (today, "ACME,1"), (today.AddMinutes(5), "ACME,2")];
        using (Recorder recorder = new(stand.Recording, TimeProvider.System, _ => { }))
        {
            Random random = new(2);
            foreach ((int index, (DateTimeOffset start, string identity)) in sessions.Index())
            {
                CalibrationStatus? certificate = identity == "ACME,2" ? new("K-2", null, null) : null;
                RecordedDevice device = new("scpi", "Meter", "COM1", identity, 0.04, certificate, "");
                double[] readings = [.. Enumerable.Range(0, 3000).Select(_ => 7 + (0.001 * random.NextDouble()))];
                recorder.Add(StoredSetting.FromJson(start.AddSeconds(-1), SettingKinds.Device, "dmm", device));
                recorder.Add(new Series("old", "V", "dmm", "a"), new ReadingBlock(new SlotPosition(index + 1, 0, start, 0.04), readings));
            }

            recorder.Flush();
        }

        stand.Folder.Write("stand.yaml", "devices: [{ profile: simulator }]");
        await stand.Restart();
        await using Visit visit = await browsers.Open(stand.At("channel=old&view=history"));

        await Expect(visit["[data-figure=history] .legend"]).ToContainTextAsync("no readings");
        await Expect(visit["[data-figure=history] .annotation-text"]).ToHaveTextAsync(["instrument"]);
        string changed = sessions[2].Start.AddSeconds(-1).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        await Expect(visit["[data-figure=history] .caption"]).ToContainTextAsync($"From {changed} the instrument is ACME,2.");
        string report = Regex.Replace(await visit.Keys.Download("Report"), "</?span>", "");
        Assert.Equal(["6000", "3000"], Regex.Matches(report, @"readings used</th><td>n = (\d+)").Select(count => count.Groups[1].Value));
        Assert.Matches("(?s)ACME,1; certificate: none stated.*ACME,2; certificate: K-2", report);
        Assert.Empty(visit.Faults);
    }
}
