using Instrument.Engine.Channels;
using Instrument.Engine.Events;
using Instrument.Engine.Timing;
using Instrument.Metrology.Results;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace Instrument.Engine.Tests.Channels;

public sealed class AlarmTests : IDisposable
{
    private readonly Journal _journal;
    private readonly AlarmBoard _board;

    public AlarmTests()
    {
        StandTime time = new(new FakeTimeProvider());
        _journal = new(time, Logger.None);
        _board = new(_journal, time);
    }

    [Fact]
    public void A_mean_that_hovers_at_its_limit_raises_one_alarm()
    {
        double[] means = [10.9, 11.01, 10.99, 11.01, 10.6, 10.4, 10.9];

        Assert.Equal(
            [false, true, true, true, true, false, false],
            Raised(AlarmKind.Value, new Limits { High = 11, Hysteresis = 0.5 }, means.Select(mean => Result(mean, 0.01))));
        Assert.Equal(["alarm", "alarm-cleared"], _journal.Recent().Select(happened => happened.Kind.ToString()));
    }

    [Fact]
    public void By_default_a_value_alarm_ends_one_U_inside_the_limit() =>
        Assert.Equal(
            [true, true, false],
            Raised(AlarmKind.Value, new Limits { Low = 9 }, [Result(8.9, 0.25), Result(9.2, 0.25), Result(9.3, 0.25)]));

    [Fact]
    public void Alarms_on_U_and_drift_end_a_fifth_below_their_limit()
    {
        double[] sizes = [0.9, 1.1, 0.9, 0.7];

        Assert.Equal([false, true, true, false], Raised(AlarmKind.Uncertainty, new Limits { MaxU = 1 }, sizes.Select(u => Result(10, u))));
        Assert.Equal(
            [false, true, true, false], Raised(AlarmKind.Drift, new Limits { MaxDrift = 1 }, sizes.Select(rate => Result(10, 1, -rate))));
    }

    [Fact]
    public void A_large_U_is_no_alarm_while_the_window_fills() =>
        Assert.Equal([false], Raised(AlarmKind.Uncertainty, new Limits { MaxU = 1 }, [Result(10, 5)], windowIsFull: false));

    [Fact]
    public void An_alarm_speaks_of_the_latest_result()
    {
        Limits limits = new() { Low = 5, High = 5.5, Hysteresis = 0.1 };
        string TextAt(double mean) => Raised(AlarmKind.Value, limits, [Result(mean, 0.01)])[0] ? _board.Active.Single().Text : "";

        Assert.Equal("The mean, 4.9 V, is below the limit of 5 V.", TextAt(4.9));
        Assert.Equal("The mean, 4.5 V, is below the limit of 5 V.", TextAt(4.5));
        Assert.Equal("The mean, 5.5000012 V, is above the limit of 5.5 V.", TextAt(5.50000123456));
        Assert.Matches(@"^The mean, 7\.\d{1,4} V, is above", TextAt(7.123456789));
        Assert.Equal("The mean, 6 V, is above the limit of 5.5 V.", TextAt(6));
        Assert.Equal("The mean, 5.45 V, is back inside its limits, but not yet by 0.1 V.", TextAt(5.45));
        Assert.Equal(2, _journal.Count);
    }

    public void Dispose()
    {
        _board.Dispose();
        _journal.Dispose();
    }

    private static MeasurementResult Result(double mean, double halfWidth, double? drift = null) => new("v", "V", new()
    {
        Mean = mean,
        Interval = new Interval("ftz", 0.95, halfWidth / 2, 2, halfWidth, null),
        Slope = drift is { } rate ? new SlopeEstimate(rate, 0.1, 0.2) : null,
        Cleaning = new CleaningReport { Drift = drift is { } found ? new Drift(found, 0.1) : null },
    })
    { SampleInterval = 1 };

    private List<bool> Raised(AlarmKind kind, Limits limits, IEnumerable<MeasurementResult> results, bool windowIsFull = true) =>
    [
        .. results.Select(result =>
        {
            new ChannelAlarms("v", _board).Check(result, limits, windowIsFull, null);
            return _board.IsRaised(kind, "v");
        }),
    ];
}
