using System.Globalization;
using System.Text.Json;

namespace Instrument.EndToEnd.Tests.Files;

public sealed class AnalyzeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("Mavro", 50, 2.00185600000000, 0.000429123454003053, 0.937989183438248)]
    [InlineData("Michelso", 100, 299.852400000000, 0.0790105478190518, 0.535199668621283)]
    [InlineData("PiDigits", 5000, 4.53480000000000, 2.86733906028871, -0.00355099287237972)]
    [InlineData("NumAcc1", 3, 10000002, 1, -0.5)]
    [InlineData("NumAcc2", 1001, 1.2, 0.1, -0.999)]
    [InlineData("NumAcc3", 1001, 1000000.2, 0.1, -0.999)]
    [InlineData("NumAcc4", 1001, 10000000.2, 0.1, -0.999)]
    [InlineData("Lew", 200, -177.435000000000, 277.332168044316, -0.307304800605679)]
    [InlineData("Lottery", 218, 518.958715596330, 291.699727470969, -0.120948622967393)]
    public async Task The_univariate_sets_of_NIST_give_their_certified_values(string set, int n, double mean, double s, double r1)
    {
        JsonElement channel = (await Analyze(Outside.DataFile($"nist-strd/{set}.txt"), "--clean", "none", "--json")).Channel();
        Assert.Equal(n, channel.GetProperty("n").GetInt32());
        Near(mean, channel.GetProperty("mean"), 1e-14);
        Near(s, channel.GetProperty("s"), 1e-8);
        Near(r1, channel.GetProperty("acf")[1], 1e-8);
    }

    [Theory]
    [InlineData("Mavro", 11, 4.878841, 5.675242, 6.068722e-5, 2.156971e-4)]
    [InlineData("Michelso", 2, 42.555369, 60.853747, 7.901055e-3, 1.2195205e-2)]
    public async Task The_first_zero_estimates_match_an_independent_calculation(
        string set, int cutoff, double nEff, double nuEff, double uNaive, double uA)
    {
        JsonElement channel =
            (await Analyze(Outside.DataFile($"nist-strd/{set}.txt"), "--clean", "none", "--method", "ftz", "--json")).Channel();
        Assert.Equal(cutoff, channel.GetProperty("lagCutoff").GetInt32());
        Near(nEff, channel.GetProperty("nEff"), 3e-7);
        Near(nuEff, channel.GetProperty("nuEff"), 3e-7);
        Near(uNaive, channel.GetProperty("uNaive"), 3e-7);
        Near(uA, channel.GetProperty("uA"), 3e-7);
        Near(uA, channel.GetProperty("interval").GetProperty("u"), 3e-7);
    }

    [Fact]
    public async Task Standard_input_and_a_known_ACF_give_the_classical_interval()
    {
        using Child child = Child.Start(Child.Instrument, "analyze", "-", "--acf", "independent", "--p", "0.99");
        await child.Input.WriteAsync("weight [g]\n1\n4\n2\n8\n5\n");
        child.Input.Close();

        // t₉₉(4) = 4.604 and s/√n = 1.225.
        Assert.Contains("weight: 4.0 g ± 5.6 g (99 %, k = 4.6", (await child.Exit()).Output);
    }

    [Fact]
    public async Task Hum_drift_a_spike_and_an_overload_are_each_reported_in_the_units_of_the_file()
    {
        Random random = new(1);
        double Reading(int i) => 5 + (0.5 * ((i / 1000.0) - 1)) + (0.1 * double.SinPi(i / 10.0)) + (i == 900 ? 1 : 0)
            + (0.01 * (random.NextDouble() - random.NextDouble()));
        IEnumerable<string> rows =
            Enumerable.Range(0, 2001).Select(i => FormattableString.Invariant($"{i / 1000.0},{(i == 7 ? 9.9e37 : Reading(i))}"));
        string file = _folder.Write("hum.csv", string.Join('\n', rows.Prepend("time [s],vref [V]")) + "\n");

        JsonElement channel = (await Analyze(file, "--json")).Channel();
        JsonElement cleaning = channel.GetProperty("cleaning");
        Assert.Equal(
            (1999, 1, 1),
            (channel.GetProperty("n").GetInt32(), cleaning.GetProperty("outliers").GetInt32(), cleaning.GetProperty("trendDegree").GetInt32()));
        Near(0.5, cleaning.GetProperty("drift").GetProperty("rate"), 0.01);
        Near(50, cleaning.GetProperty("tones")[0].GetProperty("frequency"), 1e-4);
        Near(0.1, cleaning.GetProperty("tones")[0].GetProperty("amplitude"), 0.01);
        Near(5, channel.GetProperty("mean"), 2e-4);
        Assert.Contains("! overload: 1 reading is out of range", (await Analyze(file)).Output);
    }

    [Fact]
    public async Task The_Allan_deviation_of_a_phase_record_is_a_fractional_frequency()
    {
        // Phase t²/2 is a frequency that drifts by 1 a second, whose Allan deviation is τ/√2.
        string file = _folder.Write(
            "phase.txt", string.Concat(Enumerable.Range(0, 100).Select(i => (i * i * 2.0).ToString(CultureInfo.InvariantCulture) + "\n")));
        JsonElement point = (await Analyze(file, "--phase", "--taus", "5", "--interval", "2s", "--json")).Channel().GetProperty("allan")[0];
        Near(10, point.GetProperty("tau"), 1e-12);
        Near(10 / Math.Sqrt(2), point.GetProperty("overlapping"), 1e-12);
    }

    [Fact]
    public async Task A_file_past_the_memory_limit_is_streamed_to_nearly_the_same_result()
    {
        (Random random, double level) = (new(1), 0);
        string file = _folder.Write(
            "long.txt",
            string.Concat(
                Enumerable.Range(0, 200_000)
                    .Select(_ => FormattableString.Invariant($"{level = (0.9 * level) + random.NextDouble():F6}\n"))));
        JsonElement whole = (await Analyze(file, "--json")).Channel();
        JsonElement streamed = (await Analyze(file, "--json", "--max-readings", "10000")).Json();
        Assert.True(streamed.GetProperty("file").GetProperty("streamed").GetBoolean());
        Near(whole.GetProperty("mean").GetDouble(), streamed.GetProperty("channels")[0].GetProperty("mean"), 1e-5);
        Near(whole.GetProperty("uA").GetDouble(), streamed.GetProperty("channels")[0].GetProperty("uA"), 0.02);
    }

    [Theory]
    [InlineData("--p", "95", "--p: '95'")]
    [InlineData("--trend", "4", "--trend: '4'")]
    [InlineData("--method", "fzt", "Did you mean 'ftz'?")]
    [InlineData("--acf", "ma:0", "--acf: 'ma:0'")]
    [InlineData("--acf", "tau:2s", "Add --interval")]
    [InlineData("--tones", "50", "Add --interval")]
    [InlineData("--colum", "a", "--colum")]
    public async Task A_wrong_option_is_named_and_exits_with_2(string option, string value, string message)
    {
        Exited exited = await Analyze(_folder.Write("a.csv", "a\n1\n3\n2\n"), option, value);
        Assert.Equal((2, ""), (exited.Code, exited.Output));
        Assert.Contains(message, exited.Error);
    }

    public void Dispose() => _folder.Dispose();

    private static Task<Exited> Analyze(params string[] arguments) => Child.Run(Child.Instrument, ["analyze", .. arguments]);

    private static void Near(double expected, JsonElement actual, double relative) =>
        Assert.Equal(expected, actual.GetDouble(), relative * Math.Abs(expected));
}
