using Instrument.Core;
using Instrument.Service.Alarms;
using Instrument.Statistics;

namespace Instrument.Service.Tests.Alarms;

public class LimitTests
{
    private readonly List<StandEvent> _events = [];
    private readonly AlarmBoard _board;

    public LimitTests() => _board = new AlarmBoard(TimeProvider.System, _events.Add);

    [Theory]
    [InlineData(10, "pass")]
    [InlineData(10.75, "pass")]
    [InlineData(10.8, "undecided")]
    [InlineData(11.2, "undecided")]
    [InlineData(11.3, "fail")]
    [InlineData(9.2, "undecided")]
    [InlineData(8.7, "fail")]
    public void Within_one_U_of_a_limit_the_verdict_is_undecided(double mean, string verdict) =>
        Assert.Equal(verdict, Conformity.Judge(Result(mean, 0.25), new Limits { Low = 9, High = 11 })!.Verdict);

    [Theory]
    [InlineData(0.5, "pass")]
    [InlineData(-0.9, "undecided")]
    [InlineData(-1.3, "fail")]
    public void A_drift_is_judged_with_its_own_uncertainty(double rate, string verdict) =>
        Assert.Equal(verdict, Conformity.Judge(Result(10, 0.25, rate), new Limits { MaxDrift = 1 })!.Verdict);

    [Fact]
    public void Nothing_passes_without_an_uncertainty_with_too_large_a_one_or_with_overloads()
    {
        Limits limits = new() { High = 11, MaxU = 0.3 };
        Analysis[] doubtful = [new() { Mean = 10 }, Result(10, 0.4), Result(10, 0.25) with { Flags = [new Flag("overload", "")] }];

        Assert.All(doubtful, result => Assert.Equal("undecided", Conformity.Judge(result, limits)!.Verdict));
        Assert.Null(Conformity.Judge(Result(10, 0.25), new Limits()));
    }

    [Fact]
    public void A_mean_that_hovers_at_its_limit_raises_one_alarm()
    {
        double[] means = [10.9, 11.01, 10.99, 11.01, 10.6, 10.4, 10.9];

        Assert.Equal([false, true, true, true, true, false, false], Raised("value", new Limits { High = 11, Hysteresis = 0.5 }, means.Select(mean => Result(mean, 0.01))));
        Assert.Equal(["alarm", "alarm-cleared"], _events.Select(happened => happened.Kind));
    }

    [Fact]
    public void By_default_a_value_alarm_ends_one_U_inside_the_limit() =>
        Assert.Equal([true, true, false], Raised("value", new Limits { Low = 9 }, [Result(8.9, 0.25), Result(9.2, 0.25), Result(9.3, 0.25)]));

    [Fact]
    public void Alarms_on_U_and_drift_end_a_fifth_below_their_limit()
    {
        double[] sizes = [0.9, 1.1, 0.9, 0.7];

        Assert.Equal([false, true, true, false], Raised("uncertainty", new Limits { MaxU = 1 }, sizes.Select(u => Result(10, u))));
        Assert.Equal([false, true, true, false], Raised("drift", new Limits { MaxDrift = 1 }, sizes.Select(rate => Result(10, 1, -rate))));
    }

    [Fact]
    public void A_large_U_is_no_alarm_while_the_window_fills() =>
        Assert.Equal([false], Raised("uncertainty", new Limits { MaxU = 1 }, [Result(10, 5)], windowIsFull: false));

    [Theory]
    [InlineData("3.6/h", 0.001)]
    [InlineData("6 / 10min", 0.01)]
    [InlineData("2e-6/s", 2e-6)]
    public void A_drift_limit_names_its_time(string text, double perSecond) => Assert.Equal(perSecond, Limits.ParseDrift(text, "here"), 1e-15);

    [Theory]
    [InlineData("0.1")]
    [InlineData("0.1/")]
    [InlineData("-1/h")]
    [InlineData("1/week")]
    public void A_drift_limit_without_one_is_refused(string text) => Assert.Contains("2e-6/h", Assert.Throws<InputException>(() => Limits.ParseDrift(text, "here")).Message);

    private static Analysis Result(double mean, double halfWidth, double? drift = null) => new()
    {
        Mean = mean,
        Interval = new Interval("ftz", 0.95, halfWidth / 2, 2, halfWidth, null),
        Cleaning = new CleaningReport { Drift = drift is { } rate ? new Drift(rate, 0.1) : null },
    };

    private List<bool> Raised(string kind, Limits limits, IEnumerable<Analysis> results, bool windowIsFull = true) => [.. results.Select(result =>
    {
        new ChannelAlarms("v", "V", _board).Check(result, limits, windowIsFull);
        return _board.IsRaised(kind, "v");
    })];
}
