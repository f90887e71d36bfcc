using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

public class PlateauTests
{
    [Theory]
    [InlineData("white", 20, 0.1)]
    [InlineData("AR(0.8)", 100, 3)]
    [InlineData("white + AR(0.9)", 2000, 10)]
    public void Eleven_plateaus_are_found_and_their_intervals_hold(string noise, double height, double timeConstant)
    {
        (double allFound, double covered) = Stepped.Measure(Process.Named(noise), height, timeConstant, 10);
        Assert.Equal(100, allFound);
        Assert.InRange(covered, 90, 100);
    }

    [Fact]
    public void Set_points_keep_apart_what_the_readings_do_not()
    {
        double[] setPoints = [.. Enumerable.Range(0, 600).Select(i => (double)(i / 200))];
        IReadOnlyList<Plateau> plateaus = Plateaus.AtSetPoints(Noise(600).Plus(i => i < 430 ? 0 : 80), setPoints);
        Assert.Equal([0, 1, 2], plateaus.Select(plateau => plateau.SetPoint));
        Assert.All(plateaus.Zip([0, 0, 80]), pair => Assert.Equal(pair.Second, pair.First.Mean, 0.3));
    }

    [Fact]
    public void A_level_that_never_settles_says_so()
    {
        Plateau last = Plateaus.Find(Noise(600).Plus(i => i < 300 ? 0 : 5000 * (1 - Math.Exp((299 - i) / 60.0))))[^1];
        Assert.False(last.Settled);
        Assert.Equal(5000, last.Mean, last.Interval!.HalfWidth);
    }

    [Fact]
    public void Readings_that_a_logger_repeats_are_no_staircase()
    {
        double[] fresh = Noise(250);
        Assert.Single(Plateaus.Find([.. Enumerable.Range(0, 3000).Select(i => fresh[i / 12])]));
    }
}
