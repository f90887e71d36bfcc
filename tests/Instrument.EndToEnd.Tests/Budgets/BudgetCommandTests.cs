using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.EndToEnd.Tests.Devices;
using Instrument.EndToEnd.Tests.Stand;

namespace Instrument.EndToEnd.Tests.Budgets;

public class BudgetCommandTests
{
    [Fact]
    public async Task Combine_gives_three_methods_and_null_with_a_reason_where_one_does_not_apply()
    {
        string example = Repository.File("examples/budgets/transducer.yaml");
        JsonElement result = (await Run("combine", example, "--json", "--p", "0.99", "--trials", "1e5")).Json();

        Assert.Equal(363, result.GetProperty("gum").Value("nuEff"), 1.0);
        Assert.Equal(0.00824, result.GetProperty("monteCarlo").Value("u"), 1e-4);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("kurtosis").GetProperty("halfWidth").ValueKind);
        Assert.Contains("p = 0.95", result.GetProperty("kurtosis").Word("reason"));
        Assert.Contains("80.067 mA/MPa ± 0.016 mA/MPa", (await Run("combine", example, "--trials", "1e4")).Output);
    }

    [Fact]
    public async Task Check_works_a_budget_out_far_enough_to_find_a_division_by_zero()
    {
        using TempFolder folder = new();
        Exited wrong = await Run("check", folder.Write("budget.yaml", "model: 1 / x\ninputs: { x: { value: 0, u: 1 } }"));

        Assert.Equal(
            (2, true),
            (wrong.Code, wrong.Error.Contains("budget.yaml:1: model: at the inputs' estimates, division by zero", StringComparison.Ordinal)));
        Assert.Contains("a valid budget with 5 inputs", (await Run("check", Repository.File("examples/budgets/power.yaml"))).Output);
    }

    [Fact]
    public async Task Measure_includes_the_data_sheet_of_a_meter_on_the_wire()
    {
        using Simulating meter = await Simulating.Start("keysight-34461a", "--tcp", "0", "--signal", "mean=10,white=1e-6");
        JsonElement result = (await Run(
            "measure",
            "--profile",
            "keysight-34461a",
            "--port",
            meter.Port,
            "--set",
            "range=10",
            "--set",
            "nplc=1",
            "--count",
            "20",
            "--type-b",
            "u=1e-5",
            "--calibration-due",
            "2020-01-01",
            "--json")).Channel();
        JsonElement[] parts = [.. result.GetProperty("budget").GetProperty("contributions").EnumerateArray()];

        Assert.Equal(["readings", "data-sheet", "stated"], parts.Select(part => part.Word("origin")));
        Assert.Equal(200e-6, parts[1].Value("u"), 1e-9);
        Assert.InRange(result.GetProperty("interval").Value("halfWidth"), 0, 1e-5);
        Assert.Superset(new HashSet<string?> { "outside-data-sheet", "calibration-due" }, result.FlagCodes().ToHashSet());
    }

    [Fact]
    public async Task Null_tares_a_running_stand_whose_derived_channels_and_correlation_are_served()
    {
        using TempFolder folder = new();
        using RunningStand stand = await RunningStand.Start(Repository.File("examples/stands/power.yaml"), "--data", folder.Path);
        string server = stand.Client.BaseAddress!.Authority;
        await stand.Channel(channel => channel.Count("n") > 200);
        JsonElement ratio = await stand.Get("api/channels/ratio");
        Assert.Equal(("load / supply", 0.5), (ratio.Word("formula"), Math.Round(ratio.Value("mean"), 4)));
        Assert.InRange(ratio.GetProperty("budget").Value("halfWidth"), ratio.GetProperty("interval").Value("halfWidth"), 2e-5);
        Assert.InRange((await stand.Get("api/correlation?channel=supply&channel=load")).GetProperty("r")[0][1].GetDouble(), 0.99, 1);

        Assert.Equal(
            0.5,
            (await Run("null", "ratio", "--server", server, "--count", "100", "--json")).Json().GetProperty("zero").Value("value"),
            1e-4);
        await Wait.Until(async () => (ratio = await stand.Get("api/channels/ratio")).Count("n") > 50);
        Assert.Equal(0, ratio.Value("mean"), 1e-4);
        Assert.Equal("ratio has no null.", (await Run("null", "ratio", "--server", server, "--clear")).Output.Trim());
        Assert.Equal(2, (await Run("null", "ration", "--server", server)).Code);
    }

    [Fact]
    public async Task Analyze_takes_terms_from_the_command_line_or_a_stand_and_says_which_uncertainty_is_which()
    {
        using TempFolder folder = new();
        string file = folder.Write(
            "log.csv", "supply,load,ratio\n10.001,5.001,0.50005\n9.999,4.999,0.49995\n10.002,5.000,0.4999\n9.998,5.000,0.5001\n");
        string text = (await Run("analyze", file, "--type-b", "certificate=0.2,k=2", "--correlation")).Output;
        JsonElement ratio = (await Run("analyze", file, "--stand", Repository.File("examples/stands/power.yaml"), "--json")).Channel(2);

        Assert.Matches(@"supply: 10\.00 ± 0\.20 .*combined\)\n  budget .*the readings alone", text);
        Assert.Contains("correlation of the means", text);
        Assert.Equal(2e-5 / Math.Sqrt(3) * 0.05, ratio.GetProperty("budget").GetProperty("contributions")[1].Value("u"), 1e-10);
    }

    [Fact]
    public async Task A_stands_terms_in_volts_are_converted_for_a_column_in_millivolts_and_refused_for_one_in_amperes()
    {
        using TempFolder folder = new();
        string stand = Repository.File("examples/stands/power.yaml");
        Exited right = await Run("analyze", folder.Write("mV.csv", "supply [mV]\n10001\n9999\n10000\n"), "--stand", stand, "--json");
        Exited wrong = await Run("analyze", folder.Write("A.csv", "supply [A]\n10.001\n9.999\n10\n"), "--stand", stand);

        // 0.01 % of 10 000 mV and 0.0002 % of 10 V, as a uniform distribution.
        JsonNode term = JsonNode.Parse(right.Output)!["channels"]![0]!["budget"]!["contributions"]![1]!;
        Assert.Equal(1.02 / Math.Sqrt(3), term["u"]!.GetValue<double>(), 1e-9);
        Assert.Equal(2, wrong.Code);
        Assert.Contains("'supply' is in A here", wrong.Error);
    }

    [Fact]
    public async Task Propagate_says_how_the_file_was_read_and_that_a_slope_without_time_is_per_reading()
    {
        using TempFolder folder = new();
        string file = folder.Write("v.csv", "v [V]\n1.5\n1.2\n1.7\n1.9\n-9999\n");
        JsonElement result = (await Run("propagate", file, "--step", "derivative", "--json")).Json();

        Assert.Equal("V/reading", result.GetProperty("channels")[0].GetProperty("output").Word("unit"));
        Assert.Contains("--meter-codes no", result.GetProperty("file").GetProperty("remarks")[0].GetString());
        Assert.Contains("--meter-codes no", (await Run("propagate", file)).Output);
        Assert.Equal(
            -9999,
            (await Run("propagate", file, "--meter-codes", "no", "--json"))
                .Channel()
                .GetProperty("readings")
                .GetProperty("values")[4].GetDouble());
    }

    [Fact]
    public async Task Propagate_gives_bands_sections_and_a_chain_of_steps_as_JSON_and_CSV()
    {
        using TempFolder folder = new();
        string file = folder.Write(
            "force.csv", "time (s),F (N)\n" + string.Concat(Enumerable.Range(0, 201).Select(i => $"{i / 100.0},{(i < 100 ? 0 : 200)}\n")));
        string[] command = ["propagate", file, "--type-b", "normal=2+1.5%", "--noise", "none"];
        JsonElement result = (await Run(
            [.. command, "--step", "cut:1s..", "--step", "formula:x / 2", "--step", "integral", "--span", "2s..", "--json"])).Channel();
        string[] rows = (await Run([.. command, "--output", "-"])).Output.Split('\n');

        Assert.Equal(
            [2, 5],
            result.GetProperty("readings")
                .GetProperty("sections")
                .EnumerateArray()
                .Select(section => Math.Round(section.Value("comprehensive"), 9)));
        Assert.Equal(100, result.GetProperty("output").GetProperty("values")[100].GetDouble(), 1e-9);
        Assert.Equal(2.5, result.GetProperty("output").GetProperty("spans")[0].Value("maximum"), 1e-9);
        Assert.Equal(["time (s),value,u,low1,high1,low2,high2,low3,high3", "2,200,5,195,205,190,210,185,215"], [rows[0], rows[201]]);
    }

    [Fact]
    public async Task Propagate_plots_three_bands_and_keeps_a_column_name_as_text()
    {
        using TempFolder folder = new();
        Exited done = await Run(
            "propagate", folder.Write("v.csv", "<i>v\n1.5\n1.2\n1.7\n1.9\n1.1\n"), "--step", "derivative", "--output", folder["v.html"]);
        string page = File.ReadAllText(folder["v.html"]);

        Assert.Equal(0, done.Code);
        Assert.All(["± 1u", "± 2u", "± 3u", "<h1>&lt;i&gt;v in v.csv</h1>"], part => Assert.Contains(part, page));
    }

    [Theory]
    [InlineData("formula:1 / (x - x)", "division by zero")]
    [InlineData("formula:y", "unknown name 'y'")]
    [InlineData("integral", "hole at reading 2")]
    [InlineData("low-pass:5Hz", "need the sample interval")]
    [InlineData("moving-average:99", "1 to 5 points")]
    [InlineData("spektrum", "Did you mean 'spectrum'?")]
    public async Task A_step_that_cannot_be_taken_is_named(string step, string complaint)
    {
        using TempFolder folder = new();
        Exited wrong = await Run("propagate", folder.Write("v.csv", "v\n1.5\n1.2\nNaN\n1.9\n1.1\n"), "--step", step);

        Assert.Equal(2, wrong.Code);
        Assert.Contains(complaint, wrong.Error);
    }

    private static Task<Exited> Run(params string[] arguments) => Child.Run(Child.Instrument, arguments);
}
