using System.Text.Json;
using static System.FormattableString;

namespace Instrument.EndToEnd.Tests.Files;

public sealed class FitAndCompareTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Random _random = new(1);

    [Fact]
    public async Task A_line_whose_x_looks_like_a_counter_is_fitted_saved_and_used_as_a_scale()
    {
        string table = _folder.Write("iso.csv", "x,y,u\n1,3.3,0.5\n2,5.6,0.5\n3,7.1,0.5\n4,9.3,0.5\n5,10.7,0.5\n6,12.1,0.5\n");
        JsonElement fit = (await Run(
            "fit", table, "--x", "x", "--uy", "u", "--inverse", "10.5,0.5", "--output", _folder["s.json"], "--output", _folder["f.html"],
                "--json"))
            .Json().GetProperty("fits")[0];

        // ISO/TS 28037, 6.3.
        Assert.Equal(1.757143, Number(fit.GetProperty("terms")[1], "value"), 1e-6);
        Assert.Equal(0.322036, Number(fit.GetProperty("inverse")[0], "u"), 1e-6);
        Assert.Contains("Residuals", File.ReadAllText(_folder["f.html"]));
        string stand =
            _folder.Write("stand.yaml", "devices: [{ profile: simulator, channels: [{ name: v, scale: { calibration: s.json } }] }]");
        Assert.Equal(0, (await Run("check", stand)).Code);
    }

    [Fact]
    public async Task A_drift_goes_by_the_true_dates_however_uneven()
    {
        int[] days = [0, 320, 356, 1188, 1402, 2376];
        string rows = string.Concat(days.Select((day, i) =>
            Invariant($"{new DateTime(2019, 3, 1).AddDays(day):yyyy-MM-dd},{10 + (1e-5 * day / 365.25) + (i % 2 * 1e-8):F9}\n")));
        Assert.Matches(
            @"\((1\.00|0\.99)[\d ]+ ± [\d. ]+\) ppm/year",
            (await Run("fit", _folder.Write("h.csv", "date,v [V]\n" + rows), "--x", "time", "--independent")).Output);
    }

    [Fact]
    public async Task An_x_on_another_clock_is_brought_to_the_readings_times()
    {
        static double Temperature(double time) => 23 + Math.Sin(time / 100);
        string y = Log(
            "y.csv", "time,v [V]", 2000, i => Invariant($"{1_700_000_100 + i},{10 + (2e-5 * Temperature(100 + i)) + (1e-6 * Noise()):F8}"));
        string x = Log("x.csv", "time,room [°C]", 400, i => Invariant($"{1_700_000_000 + (7 * i)},{Temperature(7 * i):F4}"));
        Assert.Matches(@"\((2\.0|1\.99)\d* ± [\d.]+\) ppm/K", (await Run("fit", y, "--x", "room", "--x-from", x)).Output);
    }

    [Fact]
    public async Task A_formula_is_fitted()
    {
        string log = Log("e.csv", "time (s),v", 600, i => Invariant($"{i},{10 - Math.Exp(-i / 80.0) + (0.01 * Noise()):F5}"));
        JsonElement tau =
            (await Run("fit", log, "--model", "a + b * exp(-time / tau)", "--json")).Json().GetProperty("fits")[0].GetProperty("terms")[2];
        Assert.Equal(80, Number(tau, "value"), 2 * Number(tau, "halfWidth"));
    }

    [Theory]
    [InlineData("B", "A")]
    [InlineData("+", "-")]
    [InlineData("1", "-1")]
    public async Task Alternating_readings_give_the_second_label_less_the_first(string first, string second)
    {
        string log = Log("t.csv", "side,v", 400,
            i => Invariant($"{(i / 10 % 2 == 0 ? first : second)},{(i / 10 % 2 == 0 ? 5 : -5) + (0.002 * i) + (0.01 * Noise()):F4}"));
        JsonElement compared = (await Run("compare", log, "--by", "side", "--json")).Json().GetProperty("comparisons")[0];
        Assert.Equal(-10, Number(compared.GetProperty("difference"), "value"), 0.005);
        Assert.Equal(0.4, Number(compared.GetProperty("offset"), "value"), 0.01);
    }

    [Fact]
    public async Task Two_logs_are_compared_in_one_unit_and_a_shared_error_cancels()
    {
        string a = Log("a.csv", "v [V]", 200, _ => Invariant($"{1 + (1e-5 * Noise()):F7}"));
        string b = Log("b.csv", "v [mV]", 200, _ => Invariant($"{1000.1 + (0.01 * Noise()):F4}"));
        JsonElement compared = (await Run("compare", a, b, "--type-b", "uniform=1mV", "--json")).Json().GetProperty("comparisons")[0];
        Assert.Equal(1e-4, Number(compared.GetProperty("difference"), "value"), 5e-6);
        Assert.True(compared.GetProperty("differs").GetBoolean());
    }

    [Fact]
    public async Task Measurements_with_a_learned_noise_stop_at_once_and_are_compared_and_reported_as_they_were_stored()
    {
        string noise = Log("n.csv", "v", 4000, _ => Invariant($"{0.01 * Noise():F5}"));
        foreach (string mean in (string[])["10", "10.05"])
        {
            Exited measured = await Run(
                "measure", "--profile", "simulator", "--set", "rate=1000", "--signal", $"mean={mean},white=0.01", "--unit", "V",
                "--noise", noise, "--until-u", "400ppm", "--type-b", "uniform=1V", "--data", _folder["data"], "--json");
            Assert.InRange(Number(measured.Channel(), "n"), 15, 39);
        }

        Exited compared = await Run("compare", _folder["data"], "--measurement", "1", "--measurement", "2", "--json");
        Assert.Equal(0.05, Number(compared.Json().GetProperty("comparisons")[0].GetProperty("difference"), "value"), 0.015);
        Assert.True(compared.Json().GetProperty("comparisons")[0].GetProperty("differs").GetBoolean());
        await Run("report", _folder["data"], "--measurement", "1", "--output", _folder["r.html"]);
        Assert.Contains("learned from", File.ReadAllText(_folder["r.html"]));
        Assert.DoesNotContain("works the readings out differently", File.ReadAllText(_folder["r.html"]));
    }

    [Fact]
    public async Task A_channel_of_a_recording_says_whose_turn_it_is()
    {
        string stand = _folder.Write("stand.yaml", """
            devices:
              - { profile: simulator, settings: { rate: 1000 }, signals: ["tone=1:20", white=0.01 drift=0.5], channels: [clock, noise] }
            derived:
              relay: max(min(1e12 * clock, 1), 0)
              reading: noise + 0.05 * relay
            """);
        (await Run("run", stand, "--duration", "2s", "--data", _folder["data"], "--listen", "127.0.0.1:0", "--json")).Json();
        JsonElement compared = Assert.Single(
            (await Run("compare", _folder["data"], "--by", "relay", "--column", "reading", "--json"))
            .Json().GetProperty("comparisons").EnumerateArray());
        int sign = compared.GetProperty("b").GetProperty("label").ValueEquals("'1'") ? 1 : -1;
        Assert.Equal(sign * 0.05, Number(compared.GetProperty("difference"), "value"), 0.003);
    }

    [Fact]
    public async Task Plateaus_become_a_table_that_fit_reads()
    {
        string log = Log("s.csv", "set,dut", 1000, i => Invariant($"{i / 200},{(1.01 * (i / 200)) + (1e-3 * Noise()):F5}"));
        JsonElement channel =
            (await Run("analyze", log, "--plateaus", "--set-point", "set", "--output", _folder["p.csv"], "--json")).Channel();
        Assert.Equal(5, channel.GetProperty("plateaus").GetArrayLength());
        JsonElement fit = (await Run("fit", _folder["p.csv"], "--x", "set", "--uy", "u_dut", "--json")).Json().GetProperty("fits")[0];
        Assert.Equal(1.01, Number(fit.GetProperty("terms")[1], "value"), 1e-4);
    }

    [Fact]
    public async Task A_short_log_takes_its_noise_from_a_long_one_and_is_judged_against_its_nominal_value()
    {
        string noise = Log("n.csv", "ref [mV]", 3000, _ => Invariant($"{5000 + (0.002 * Noise()):F5}"));
        string log = Log("s.csv", "v", 10, _ => Invariant($"{10.00005 + (2e-6 * Noise()):F8}"));
        Exited exited = await Run("analyze", log, "--unit", "V", "--noise", noise, "--nominal", "10", "--tolerance", "2ppm", "--json");
        JsonElement channel = exited.Json(expectedCode: 1).GetProperty("channels")[0];
        Assert.Equal(("learned", "fail"), (channel.GetProperty("interval").GetProperty("method").GetString(),
            channel.GetProperty("conformity").GetProperty("verdict").GetString()));
        Assert.Equal(5e-5, Number(channel, "deviation"), 2e-6);
    }

    [Theory]
    [InlineData("fit --x c", "'c' is constant")]
    [InlineData("fit --x a --y b --degree 3", "Too few points")]
    [InlineData("fit --x q", "no channel 'q'")]
    [InlineData("compare --by a", "two values")]
    [InlineData("compare", "Say what B is")]
    [InlineData("analyze --unit V --target 3mA", "is not in V")]
    public async Task What_cannot_be_done_is_refused_by_its_cause(string command, string why)
    {
        Exited exited = await Run([.. command.Split(' '), _folder.Write("t.csv", "a,b,c\n1,2.5,7\n5,2.1,7\n3,2.9,7\n4,2.2,7\n")]);
        Assert.Equal(2, exited.Code);
        Assert.Contains(why, exited.Error);
    }

    public void Dispose() => _folder.Dispose();

    private static Task<Exited> Run(params string[] arguments) => Child.Run(Child.Instrument, arguments);

    private static double Number(JsonElement parent, string name) => parent.GetProperty(name).GetDouble();

    private double Noise() => Enumerable.Range(0, 12).Sum(_ => _random.NextDouble()) - 6;

    private string Log(string name, string header, int rows, Func<int, string> row) =>
        _folder.Write(name, $"{header}\n{string.Join('\n', Enumerable.Range(0, rows).Select(row))}\n");
}
