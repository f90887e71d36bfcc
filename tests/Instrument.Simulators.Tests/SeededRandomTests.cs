using Instrument.Simulators.Signals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Instrument.Simulators.Tests;

public class SeededRandomTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-7)]
    [InlineData(int.MaxValue)]
    public void A_seed_gives_the_numbers_of_MathNet(int seed)
    {
        (SeededRandom ours, Xoshiro256StarStar theirs) = (new(seed), new(seed));
        for (int i = 0; i < 1000; i++)
        {
            Assert.Equal(theirs.NextDouble(), ours.NextDouble());
            Assert.Equal(Normal.Sample(theirs, 0, 1), ours.NextGaussian());
            Assert.Equal(theirs.NextBoolean(), ours.NextBoolean());
        }
    }
}
