using Instrument.Studies;
using Instrument.Studies.Noise;

namespace Instrument.Statistics.Tests;

public class RecordFitTests
{
    private static readonly double[] Time = Slopes.Regressor("time", 2000);
    private static readonly double[] Cycle = Slopes.Regressor("slow cycle", 2000);

    [Theory]
    [InlineData("AR(0.9)", "time")]
    [InlineData("white + AR(0.9)", "slow cycle")]
    [InlineData("average of 20", "random x")]
    public void A_slope_holds_under_correlated_noise(string noise, string kind)
    {
        (double covered, double width, double flagged) = Slopes.Measure(Process.Named(noise), kind, 1000, 120);
        Assert.InRange(covered, 90, 100);
        Assert.InRange(width, 0.2, 1.45);
        Assert.InRange(flagged, 0, 5);
    }

    [Theory]
    [InlineData("white", 1)]
    [InlineData("AR(0.8)", 0.1)]
    public void Under_a_random_walk_the_drift_holds_its_interval_for_wander(string noise, double step)
    {
        (_, double ifWandering, double ratio) = Slopes.UnderWalk(Process.Named(noise), step, 500, 200);
        Assert.InRange(ifWandering, 89, 99.5);
        Assert.InRange(ratio, 1.2, 3);
    }

    [Fact]
    public void Gaps_and_outliers_move_neither_term()
    {
        double[] y = Noise(2000, "AR(0.8)")
            .Plus(i => 1e7 + (0.01 * i) + (5 * Cycle[i]) + (i % 97 == 5 ? 1e5 : 0) + (i is > 500 and < 900 ? double.NaN : 0));
        FitResult fit = Fit.Polynomial(y, [new("time", Time), new("t", Cycle)]);
        Assert.All(
            fit.Terms.Zip([1e7, 0.01, 5]), pair => Assert.Equal(pair.Second, pair.First.Estimate.Value, pair.First.Estimate.HalfWidth));
        Assert.Equal(17, fit.Outliers);
        Assert.Empty(fit.Flags);
    }

    [Fact]
    public void What_biases_a_term_is_flagged()
    {
        IEnumerable<string> Codes(Func<int, double> signal, params Regressor[] x) =>
            Fit.Polynomial(Noise(2000).Plus(signal), x).Flags.Select(flag => flag.Code);
        double[] jitter = Noise(2000, seed: 2);
        Assert.Equal(["curve"], Codes(i => 2 * Cycle[i] * Cycle[i], new Regressor("t", Cycle)));
        Assert.Contains("lag", Codes(i => 20 * Cycle[Math.Max(i - 10, 0)], new Regressor("t", Cycle)));
        Assert.Contains("noisy-x", Codes(i => 20 * Cycle[i], new Regressor("t", Cycle.Plus(i => 0.4 * jitter[i]))));
        Assert.Contains("collinear", Codes(_ => 0, new("time", Time), new("t", Time.Plus(i => 50 * Cycle[i]))));
    }

    [Fact]
    public void A_settling_exponential_is_found_without_start_values()
    {
        double[] y = Noise(2000, "AR(0.5)").Plus(i => 1e7 - (80 * Math.Exp(-i / 300.0)));
        FitResult fit =
            Fit.Model(y, [new("time", Time)], MeasurementModel.From(v => v[1] + (v[2] * Math.Exp(-v[0] / v[3]))),
                [new("a"), new("b"), new("tau")]);
        Assert.All(fit.Terms.Zip([1e7, -80, 300]),
            pair => Assert.Equal(pair.Second, pair.First.Estimate.Value, 1.5 * pair.First.Estimate.HalfWidth));
        Assert.InRange(fit.Terms[2].Estimate.HalfWidth, 1, 15);
        Assert.Equal(300 * Math.Log(2), fit.Inverse(1e7 - 40).Value, 5.0);
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_by_its_cause()
    {
        static string Why(Func<object> fit) => Assert.Throws<FitException>(fit).Message;
        Assert.Contains("Too few points", Why(() => Fit.Polynomial([1, 2], [new("x", [1, 2])])));
        Assert.Contains("'x' is constant", Why(() => Fit.Polynomial([1, 2, 3], [new("x", [1, 1, 1])])));
        Assert.Contains("only 2 different", Why(() => Fit.Polynomial([1, 2, 3, 4], [new("x", [1, 1, 2, 2]) { Degree = 2 }])));
        Assert.Contains("cannot tell 'b'", Why(() => Fit.Polynomial(Noise(2000), [new("a", Time), new("b", Time.Plus(i => i))])));
        Assert.Contains("no value",
            Why(() => Fit.Model(Noise(2000), [new("x", Time)], MeasurementModel.From(v => Math.Log(v[1] - v[0])), [new("a", 1)])));
        Assert.Contains(
            "more than one", Why(() => Fit.Polynomial([4, 1, 0.1, 1, 4], [new("x", [1, 2, 3, 4, 5]) { Degree = 2 }]).Inverse(2)));
    }

    [Fact]
    public void Odd_points_give_a_finite_fit_or_a_refusal()
    {
        Random random = new(3);
        for (int trial = 0; trial < 400; trial++)
        {
            int n = random.Next(40);
            double[] Column()
            {
                (double size, int codes) = (Math.Pow(10, random.Next(-8, 8) * random.Next(6)), 1 << random.Next(8));
                return [.. Enumerable.Range(0, n).Select(_ => random.Next(20) == 0 ? double.NaN : size * random.Next(codes))];
            }

            (double[] y, Regressor x) = (Column(), new("x", Column()) { Degree = random.Next(1, 4) });
            Exception? thrown = Record.Exception(() =>
                Assert.All(
                    Fit.Polynomial(y, [x]).Terms, term => Assert.True(double.IsFinite(term.Estimate.Value + term.Estimate.HalfWidth))));
            Assert.True(thrown is null or FitException, $"{trial}: {thrown}");
        }
    }

    [Theory]
    [InlineData("AB", 20, 50, 2)]
    [InlineData("ABBA", 1, 100, 0)]
    public void Alternating_readings_cancel_drift_and_wander(string pattern, int length, int cycles, double timeConstant)
    {
        (double covered, double width) = Alternating.Measure(pattern, length, cycles, timeConstant, 100);
        Assert.InRange(covered, 91, 100);
        Assert.InRange(width, 0, 0.2);
    }

    [Fact]
    public void A_reversal_gives_the_offset()
    {
        bool?[] isB = [.. Enumerable.Range(0, 1000).Select(i => (bool?)(i / 10 % 2 == 1))];
        Comparison result = Comparison.OfAlternating(Noise(1000).Plus(i => 3 + (isB[i] == true ? -100 : 100)), isB);
        Assert.Equal(-200, result.Difference.Value, result.Difference.HalfWidth);
        Assert.Equal(3, result.Offset!.Value, result.Offset.HalfWidth);
    }

    [Fact]
    public void En_is_the_difference_over_the_two_expanded_uncertainties()
    {
        Comparison result = Comparison.Of(new(10.000008, 1.5e-6, 2, null), new(10.000012, 2e-6, 2, null));
        Assert.Equal(0.8, result.En, 1e-6);
        Assert.False(result.Differs);
    }
}
