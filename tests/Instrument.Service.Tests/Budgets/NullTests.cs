using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Measuring;
using Instrument.Service.Records;
using Instrument.Service.Results;
using Instrument.Service.Tests.Stands;
using static Instrument.Service.Tests.Stands.TestStand;

namespace Instrument.Service.Tests.Budgets;

public class NullTests
{
    private static readonly string Scale = OneChannel("typeB: { normal: 1% + 0.001 }");

    [Fact]
    public void A_null_is_subtracted_begins_afresh_and_adds_its_own_uncertainty()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        LiveResult zero = Null(stand);
        stand.Send(Noise(400, mean: 52, seed: 2));

        Assert.Equal((400, 400), (stand.Result.N, stand.Result.Run.N));
        Assert.All([stand.Result.Mean, stand.Result.Run.Mean], mean => Assert.Equal(2, mean!.Value, 0.003));
        Assert.Equal(("null", zero.Interval!.U), (stand.Result.Budget!.Contributions[2].Origin, stand.Result.Budget.Contributions[2].U));

        // The gain error was in the zero too, so 1 % of the net value is left.
        Assert.Equal(0.021, stand.Result.Budget.Contributions[1].U!.Value, 1e-4);
        Assert.Equal([.. Noise(300, mean: 50), .. Noise(400, mean: 52, seed: 2)], stand.Recorded().Readings.ToArray());
        Assert.Single(stand.Events("null"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_null_and_its_run_survive_a_restart(bool cleanly)
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        Null(stand);
        stand.Send(Noise(200, mean: 52, seed: 2));
        stand.Send(Noise(100, mean: 52, seed: 3));
        stand.Restart(Scale, 5, cleanly);
        stand.Send(Noise(100, mean: 52, seed: 4));

        Assert.Equal(400, stand.Result.Run.N);
        Assert.All([stand.Result.Mean, stand.Result.Run.Mean], mean => Assert.Equal(2, mean!.Value, 0.005));
    }

    [Fact]
    public void A_null_is_dropped_when_the_scale_changes_and_when_it_is_cleared()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        Null(stand);
        stand.Restart(OneChannel("scale: { gain: 2 }"), 5);
        stand.Send(Noise(300, mean: 50));
        Assert.Equal(100, stand.Result.Mean!.Value, 0.01);
        Assert.Contains("dropped", stand.Events("null").Single().Text);

        Null(stand);
        stand.Stand.Nulls.Clear(stand.Stand.Channels[0]);
        stand.Step();
        stand.Restart(OneChannel("scale: { gain: 2 }"), 5);
        stand.Send(Noise(300, mean: 50));
        Assert.Equal((100, null), (Math.Round(stand.Result.Mean!.Value, 1), stand.Result.Zero));
    }

    [Fact]
    public void A_second_null_replaces_the_first_and_the_recording_gives_what_the_stand_showed()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        Null(stand);
        stand.Send(Noise(300, mean: 52, seed: 2));
        Null(stand);
        stand.Send(Noise(300, mean: 55, seed: 3));
        ChannelResult stored = StoredReadings.Read(stand.Data, new(), null).Channels[0].Analyze(new AnalysisSettings());

        Assert.Equal(3, stand.Result.Mean!.Value, 0.003);
        Assert.Equal((stand.Result.N, stand.Result.Mean, stand.Result.Budget!.HalfWidth), (stored.N, stored.Mean, stored.Budget!.HalfWidth));
        Assert.Contains("nulled", stored.Flags.Select(flag => flag.Code));
    }

    [Fact]
    public void Nulling_an_input_restarts_what_is_derived_from_it_and_a_derived_channel_can_be_nulled_too()
    {
        using TestStand stand = new(Scale + "\nderived: { twice: 2 * v }");
        stand.Send(Noise(300, mean: 50));
        LiveResult zero = Null(stand);
        stand.Send(Noise(300, mean: 52, seed: 2));
        LiveResult twice = stand.Stand.Result.Channels[1];
        Assert.Equal((300, 4), (twice.Run.N, Math.Round(twice.Mean!.Value, 2)));
        Assert.Equal(2 * zero.Interval!.U, twice.Budget!.Contributions.Single(part => part.Origin == "null").U);

        Null(stand, 1);
        stand.Send(Noise(300, mean: 55, seed: 3));
        twice = stand.Stand.Result.Channels[1];
        Assert.Equal(6, twice.Mean!.Value, 0.01);
        Assert.Equal(0.062, twice.Budget!.Contributions[1].U!.Value, 1e-3);
        Assert.Equal(twice.Mean, StoredReadings.Read(stand.Data, new(), null).Channels[1].Analyze(new AnalysisSettings()).Mean);
    }

    [Fact]
    public void A_zero_that_moved_while_it_was_measured_is_refused()
    {
        MeasuredResult stepped = new("v", null, Statistics.Analyzer.Analyze([.. Noise(100, mean: 0), .. Noise(100, mean: 1)]));

        Assert.Contains("not steady", StandNulls.Objection(stepped));
    }

    /// <summary>Takes the window as the zero, and returns its result.</summary>
    private static LiveResult Null(TestStand stand, int channel = 0)
    {
        LiveResult zero = stand.Stand.Result.Channels[channel];
        stand.Clock.Steady.Advance(TimeSpan.FromMilliseconds(1));
        stand.Stand.Nulls.Set(stand.Stand.Channels[channel], new MeasuredResult(zero.Name, zero.Unit, zero), zero.WindowSince!.Value);
        return zero;
    }
}
