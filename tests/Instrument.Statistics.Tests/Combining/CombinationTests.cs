using MathNet.Numerics.Distributions;

namespace Instrument.Statistics.Tests.Combining;

public class CombinationTests
{
    private static readonly MeasurementModel Sum = MeasurementModel.From(inputs => inputs.Sum());
    private static readonly MonteCarloOptions Quick = new() { Trials = 200_000 };

    // Half-width of the limits in u, excess kurtosis, and k at 95 %, each from the distribution's closed form.
    public static TheoryData<string, double, double, double> Laws => new()
    {
        { "normal", 1, 0, 1.95996 },
        { "uniform", Math.Sqrt(3), -1.2, 0.95 * Math.Sqrt(3) },
        { "triangular", Math.Sqrt(6), -0.6, (1 - Math.Sqrt(0.05)) * Math.Sqrt(6) },
        { "trapezoidal", Math.Sqrt(4.8), -0.984, (1 - Math.Sqrt(0.05 * 0.75)) * Math.Sqrt(4.8) },
        { "u-shaped", Math.Sqrt(2), -1.5, Math.Sqrt(2) * Math.Sin(0.95 * Math.PI / 2) },
    };

    [Theory]
    [MemberData(nameof(Laws))]
    public void Each_law_has_its_known_shape(string name, double divisor, double eta, double k)
    {
        Combination alone = new(Sum, [5], [new(new ErrorTerm(0, 0.1, Law(name)))]);
        MonteCarloResult trials = alone.MonteCarlo(options: Quick);

        Assert.Equal(divisor, Law(name).Divisor, 12);
        Assert.Equal(eta, alone.Kurtosis().Eta!.Value, 9);
        Assert.Equal(0.1, trials.U!.Value, 0.001);
        Assert.Equal(k, trials.K!.Value, 0.015);
        Assert.Equal(k, alone.Kurtosis().K!.Value, 0.04);
    }

    [Theory]
    [InlineData("normal", "normal", 0.7)]
    [InlineData("normal", "normal", -1)]
    [InlineData("uniform", "uniform", 1)]
    [InlineData("uniform", "uniform", -0.6)]
    [InlineData("u-shaped", "u-shaped", -0.8)]
    [InlineData("uniform", "normal", 0.5)]
    public void Correlated_errors_of_any_laws_add_by_the_law_of_propagation(string first, string second, double r)
    {
        Combination pair = new(Sum, [1, 2], [new ErrorGroup([new(0, 3, Law(first)), new(1, 4, Law(second))], [[1, r], [r, 1]])]);
        double u = Math.Sqrt(25 + (24 * r));

        Assert.Equal(u, pair.Gum().U!.Value, 1e-9);
        Assert.Equal(u, pair.MonteCarlo(options: Quick).U!.Value, 0.006 * u);
    }

    [Fact]
    public void Errors_that_move_as_one_keep_their_shape()
    {
        Combination pair = new(Sum, [1, 2], [new ErrorGroup([new(0, 3, ErrorLaw.Uniform), new(1, 4, ErrorLaw.Uniform)], [[1, 1], [1, 1]])]);

        Assert.Equal(-1.2, pair.Kurtosis().Eta!.Value, 9);
        Assert.Equal(0.95 * Math.Sqrt(3), pair.MonteCarlo(options: Quick).K!.Value, 0.01);
    }

    [Fact]
    public void An_impossible_correlation_matrix_is_refused_and_a_singular_one_is_not()
    {
        Assert.False(ErrorGroup.IsPossible([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]));
        Assert.False(ErrorGroup.IsPossible([[1, 1.1], [1.1, 1]]));
        Assert.True(ErrorGroup.IsPossible([[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]]));
    }

    [Theory]
    [InlineData(1, 0.95, 12.706)]
    [InlineData(2, 0.95, 4.303)]
    [InlineData(4, 0.95, 2.776)]
    [InlineData(9, 0.99, 3.250)]
    public void Few_degrees_of_freedom_keep_their_interval_and_lose_what_does_not_exist(int nu, double p, double t)
    {
        Combination alone = new(Sum, [0], [new(new ErrorTerm(0, 1, ErrorLaw.Normal, nu))]);
        MonteCarloResult trials = alone.MonteCarlo(p, Quick);

        Assert.Equal(t, alone.Gum(p).HalfWidth!.Value, 0.001);
        Assert.Equal(t, trials.HalfWidth!.Value, 0.03 * t);
        Assert.Equal((nu <= 2, nu <= 2), (trials.U is null, trials.Reason is not null));
        Assert.True(alone.Kurtosis(p) is { U: null, K: null, HalfWidth: null, Reason: not null });
    }

    [Fact]
    public void The_square_of_a_centred_error_is_chi_square_where_the_first_order_sees_nothing()
    {
        Combination square = new(MeasurementModel.From(x => x[0] * x[0]), [0], [new(new ErrorTerm(0, 1, ErrorLaw.Normal))]);
        MonteCarloResult trials = square.MonteCarlo(options: Quick);

        Assert.Equal(0, square.Gum().U);
        Assert.Equal(Math.Sqrt(2), trials.U!.Value, 0.03);
        Assert.Equal(5.024, trials.High!.Value, 0.1);
        Assert.Equal(3.841, trials.ShortestHigh!.Value, 0.08);
    }

    [Fact]
    public void A_divisor_that_can_be_zero_leaves_an_interval_and_no_u()
    {
        MonteCarloResult trials = new Combination(MeasurementModel.From(x => 1 / x[0]), [1], [new(new ErrorTerm(0, 0.4, ErrorLaw.Normal))])
            .MonteCarlo(options: Quick);

        Assert.True(trials is { U: null, HalfWidth: > 0, Reason: not null });
        Assert.Equal(1, trials.Value!.Value, 0.02);
    }

    [Fact]
    public void Trials_without_a_value_are_counted_and_too_many_leave_no_result()
    {
        MonteCarloResult trials =
            new Combination(MeasurementModel.From(x => Math.Sqrt(x[0])), [1], [new(new ErrorTerm(0, 1, ErrorLaw.Normal))])
                .MonteCarlo(options: Quick);

        Assert.Equal(0.1587, (double)trials.FailedTrials / trials.Trials, 0.005);
        Assert.True(trials is { Value: null, HalfWidth: null, Reason: not null });
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_trials_go_on_for_more_digits_and_repeat_with_their_seed()
    {
        Combination alone = new(Sum, [1e9], [new(new ErrorTerm(0, 0.2, ErrorLaw.Normal))]);
        MonteCarloResult fine = alone.MonteCarlo(options: new() { Digits = 3 });

        Assert.InRange(fine.Trials, 2_000_000, 9_000_000);
        Assert.True(fine.Stable);
        Assert.Equal(0.392, fine.HalfWidth!.Value, 0.0005);
        Assert.Equal(alone.MonteCarlo(options: Quick), alone.MonteCarlo(options: Quick));
        Assert.NotEqual(alone.MonteCarlo(options: Quick).U, alone.MonteCarlo(options: Quick with { Seed = 2 }).U);
    }

    [Fact]
    public void A_small_correction_to_a_large_value_keeps_its_sensitivity() =>
        Assert.Equal(1e-5, new Combination(Sum, [1e7, 0], [new(new ErrorTerm(1, 1e-5, ErrorLaw.Normal))]).Gum().U!.Value, 1e-10);

    [Fact]
    public void Noise_that_simultaneous_inputs_share_cancels_and_their_own_autocorrelation_counts()
    {
        const int Runs = 200;
        MeasurementModel difference = MeasurementModel.From(x => x[0] - x[1]);
        GumResult[] results = [.. Enumerable.Range(0, Runs).Select(seed =>
        {
            Random random = new(seed);
            double[] common = Noise(random, 1, 0.95);
            double[][] records = [[.. common.Zip(Noise(random, 0.01, 0.7), (a, b) => 5 + a + b)], [.. common.Select(a => 3 + a)]];
            (IReadOnlyList<double> means, ErrorGroup errors, _) =
                new SimultaneousReadings([0, 1], records, areIndependent: false).For([1, -1]);
            return new Combination(difference, means, [errors]).Gum();
        })];

        // The mean of n readings of AR(1) with innovations σ has a standard deviation of σ / ((1 − φ) √n).
        Assert.InRange(results.Count(result => Math.Abs(result.Value!.Value - 2) <= result.HalfWidth), 0.93 * Runs, Runs);
        Assert.InRange(results.Select(result => result.U!.Value).Order().ElementAt(Runs / 2) / (0.01 / 0.3 / Math.Sqrt(500)), 0.9, 1.5);
    }

    [Fact]
    public void Means_are_correlated_by_their_slow_noise_however_much_fast_noise_hides_it()
    {
        Random random = new(3);
        double[] slow = Noise(random, 0.2, 0.98, 20_000);
        double[][] records = [.. Enumerable.Range(0, 2).Select(_ => slow.Zip(Noise(random, 2, 0, 20_000), (a, b) => a + b).ToArray())];

        // At zero frequency the shared density is (0.2 / 0.02)² = 100 and each one's own is 4; between single readings r is 0.2.
        Assert.Equal(100.0 / 104, new SimultaneousReadings([0, 1], records, areIndependent: false).Errors.Correlation[0][1], 0.08);
    }

    private static double[] Noise(Random random, double innovation, double phi, int count = 500)
    {
        double last = Normal.Sample(random, 0, innovation / Math.Sqrt(1 - (phi * phi)));
        return [.. Enumerable.Range(0, count).Select(_ => last = (phi * last) + Normal.Sample(random, 0, innovation))];
    }

    private static ErrorLaw Law(string name) =>
        new[] { ErrorLaw.Normal, ErrorLaw.Uniform, ErrorLaw.Triangular, ErrorLaw.Trapezoidal(0.5), ErrorLaw.UShaped }
            .Single(law => law.Name == name);
}
