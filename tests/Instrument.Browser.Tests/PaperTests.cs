namespace Instrument.Browser.Tests;

/// <summary>Reports as they are laid out for A4.</summary>
public sealed class PaperTests(Browsers browsers)
{
    private const string CutOff = """
        [...document.querySelectorAll("main *:not(figure *)")]
          .filter(part => part.getBoundingClientRect().right > document.querySelector("main").getBoundingClientRect().right + 1
            || part.scrollWidth > part.clientWidth + 1 && part.clientWidth > 0)
          .map(part => part.textContent.slice(0, 80))
        """;

    private const string UnreadableAxes = """
        [...document.querySelectorAll("figure")].flatMap(figure => ["xtick", "ytick"].filter(axis => {
          const boxes = [...figure.querySelectorAll(`.${axis} text`)].map(label => label.getBoundingClientRect());
          const touch = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
          return boxes.length < 2 || boxes.slice(1).some((box, index) => touch(box, boxes[index]));
        }).map(axis => `${figure.dataset.figure} ${axis}`))
        """;

    [Fact]
    public async Task Twelve_long_names_leave_no_column_cut_off()
    {
        using TempFolder folder = new();
        Random random = new(3);
        string Row(Func<int, FormattableString> cell) => string.Join(',', Enumerable.Range(1, 12).Select(cell).Select(FormattableString.Invariant));
        string log = folder.Write("long.csv", string.Join('\n',
        [
            Row(column => $"Thermocouple_{column}_on_the_left_side_of_the_upper_heat_exchanger (°C)"),
            .. Enumerable.Range(0, 100).Select(_ => Row(column => $"{1000 + column + random.NextDouble():F4}")),
        ]));

        // Its 84 plots would take long, and are not what is looked at.
        await using Visit report = await Open(folder, [log, "--type-b", "uniform=0.3"], new() { JavaScriptEnabled = false });

        await Expect(report["table:has(caption:has-text('Correlation')) thead th"]).ToHaveCountAsync(13);
        Assert.Empty(await report.Page.EvaluateAsync<string[]>(CutOff));
    }

    [Fact]
    public async Task Every_axis_of_a_real_oscillators_log_has_two_labels_or_more_that_do_not_touch()
    {
        using TempFolder folder = new();
        await using Visit report = await Open(folder, [Outside.DataFile("ocxo/ocxo_frequency.txt"), "--interval", "1s", "--unit", "Hz"]);

        await Expect(report["figure:has(.xtick):has(.ytick)"]).ToHaveCountAsync(7);
        Assert.Empty(await report.Page.EvaluateAsync<string[]>(UnreadableAxes));
        Assert.Empty(await report.Page.EvaluateAsync<string[]>(CutOff));
        Assert.Empty(report.Faults);
    }

    private async Task<Visit> Open(TempFolder folder, string[] arguments, BrowserNewContextOptions? options = null)
    {
        Exited written = await Child.Run(Child.Instrument, ["report", .. arguments, "--output", folder["report.html"]]);
        Assert.True(written.Code == 0, written.Error);
        Visit report = await browsers.Open(new Uri(folder["report.html"]).AbsoluteUri, options);
        await report.Page.EmulateMediaAsync(new() { Media = Media.Print });
        return report;
    }
}
