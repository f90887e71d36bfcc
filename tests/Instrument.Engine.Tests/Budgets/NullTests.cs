using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Tests.Stands;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using static Instrument.Engine.Tests.Stands.TestStand;

namespace Instrument.Engine.Tests.Budgets;

public class NullTests
{
    private static readonly string Scale = OneChannel("typeB: { normal: 1% + 0.001 }");

    [Fact]
    public void A_null_is_subtracted_begins_afresh_and_adds_its_own_uncertainty()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        MeasurementResult zero = stand.Null();
        stand.Send(Noise(400, mean: 52, seed: 2));

        Assert.Equal((400, 400), (stand.Result.Window.N, stand.Result.Run.N));
        Assert.All([stand.Result.Window.Mean, stand.Result.Run.Mean], mean => Assert.Equal(2, mean!.Value, 0.003));
        Assert.Equal(
            ("null", zero.TypeA.Interval!.U),
            (stand.Result.Window.Budget!.Contributions[2].Origin, stand.Result.Window.Budget.Contributions[2].U));

        // The gain error was in the zero too, so 1 % of the net value is left.
        Assert.Equal(0.021, stand.Result.Window.Budget.Contributions[1].U!.Value, 1e-4);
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
        stand.Null();
        stand.Send(Noise(200, mean: 52, seed: 2));
        stand.Send(Noise(100, mean: 52, seed: 3));
        stand.Restart(Scale, 5, cleanly);
        stand.Send(Noise(100, mean: 52, seed: 4));

        Assert.Equal(400, stand.Result.Run.N);
        Assert.All([stand.Result.Window.Mean, stand.Result.Run.Mean], mean => Assert.Equal(2, mean!.Value, 0.005));
    }

    [Fact]
    public void A_null_is_dropped_when_the_scale_changes_and_when_it_is_cleared()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        stand.Null();
        stand.Restart(OneChannel("scale: { gain: 2 }"), 5);
        stand.Send(Noise(300, mean: 50));
        Assert.Equal(100, stand.Result.Window.Mean!.Value, 0.01);
        Assert.Contains("dropped", stand.Events("null").Single().Text);

        stand.Null();
        stand.Change(state => state.ClearNull("v"));
        stand.Step();
        stand.Restart(OneChannel("scale: { gain: 2 }"), 5);
        stand.Send(Noise(300, mean: 50));
        Assert.Equal((100, null), (Math.Round(stand.Result.Window.Mean!.Value, 1), stand.Result.Zero));
    }

    [Fact]
    public void A_second_null_replaces_the_first_and_the_recording_gives_what_the_stand_showed()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        stand.Null();
        stand.Send(Noise(300, mean: 52, seed: 2));
        stand.Null();
        stand.Send(Noise(300, mean: 55, seed: 3));
        MeasurementResult stored = Dataset.Read(stand.Data, new(), null).Channels[0].Analyze(new AnalysisSettings());

        Assert.Equal(3, stand.Result.Window.Mean!.Value, 0.003);
        Assert.Equal(
            (stand.Result.Window.N, stand.Result.Window.Mean, stand.Result.Window.Budget!.ExpandedUncertainty),
            (stored.N, stored.Mean, stored.Budget!.ExpandedUncertainty));
        Assert.Contains("nulled", stored.Flags.Select(flag => flag.Code));
    }

    [Fact]
    public void Nulling_an_input_restarts_what_is_derived_from_it_and_a_derived_channel_can_be_nulled_too()
    {
        using TestStand stand = new(Scale + "\nderived: { twice: 2 * v }");
        stand.Send(Noise(300, mean: 50));
        MeasurementResult zero = stand.Null();
        stand.Send(Noise(300, mean: 52, seed: 2));
        ChannelSnapshot twice = stand.Snapshot.Channels[1];
        Assert.Equal((300, 4), (twice.Run.N, Math.Round(twice.Window.Mean!.Value, 2)));
        Assert.Equal(2 * zero.TypeA.Interval!.U, twice.Window.Budget!.Contributions.Single(part => part.Origin == "null").U);

        stand.Null("twice");
        stand.Send(Noise(300, mean: 55, seed: 3));
        twice = stand.Snapshot.Channels[1];
        Assert.Equal(6, twice.Window.Mean!.Value, 0.01);
        Assert.Equal(0.062, twice.Window.Budget!.Contributions[1].U!.Value, 1e-3);
        Assert.Equal(twice.Window.Mean, Dataset.Read(stand.Data, new(), null).Channels[1].Analyze(new AnalysisSettings()).Mean);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 0.5)]
    public void A_zero_that_stepped_or_drifted_while_it_was_measured_is_refused(double step, double drift)
    {
        using TestStand stand = new(Scale);
        stand.Send([.. Noise(200).Select((reading, i) => reading + (i < 100 ? 0 : step) + (drift * i / 200))]);

        Assert.Contains("not steady", Assert.Throws<NullRefusedException>(() => stand.Null()).Message);
        Assert.Null(stand.Result.Zero);
    }

    [Fact]
    public void A_null_and_a_run_that_are_ended_while_the_device_is_absent_do_not_come_back_with_it()
    {
        using TestStand stand = new(Scale);
        stand.Send(Noise(300, mean: 50));
        stand.Null();
        stand.Send(Noise(300, mean: 52));
        stand.Restart(Scale, 5);
        stand.Change(state => state.ClearNull("v"));
        stand.Restart(Scale, 5);
        stand.Send(Noise(100, mean: 52));
        Assert.Equal((null, 100), (stand.Result.Zero, stand.Result.Run.N));

        stand.Restart(Scale, 5);
        stand.Reset();
        stand.Restart(Scale, 5);
        stand.Send(Noise(70, mean: 52));
        Assert.Equal(70, stand.Result.Run.N);
    }
}
