using MathNet.Numerics.Distributions;

namespace Instrument.Statistics.Tests.Propagation;

public class RecordPropagationTests
{
    private const int Count = 200;
    private const double Interval = 0.1;

    private static readonly double[] Wave = [.. Enumerable.Range(0, Count).Select(i => 10 + (3 * Math.Sin(2 * Math.PI * i / 20)))];

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    [InlineData(-0.5)]
    [Trait("Category", "Slow")]
    public void Linear_steps_give_the_closed_forms(double phi)
    {
        RecordErrors noise =
            new() { Noise = 0.5, NoiseAcf = phi == 0 ? [] : [.. Enumerable.Range(1, 80).Select(lag => Math.Pow(phi, lag))] };
        double alpha = 1 - Math.Exp(-2 * Math.PI * 0.05);

        // The last point of each is a weighted sum of readings, whose variance is σ² Σ w_i w_j φ^|i − j|.
        (Func<double[], double[]> Step, double[] Weights)[] cases =
        [
            (record => record, [1]),
            (record => RecordSteps.MovingAverage(record, 10), [.. Enumerable.Repeat(0.1, 10)]),
            (record => [RecordSteps.Mean(record)], [.. Enumerable.Repeat(1.0 / Count, Count)]),
            (record => RecordSteps.Derivative(record, Interval), [-1 / Interval, 1 / Interval]),
            (record => RecordSteps.Integral(record, Interval), [Interval / 2, .. Enumerable.Repeat(Interval, Count - 2), Interval / 2]),
            (record => RecordSteps.LowPass(record, 0.05), [.. Enumerable.Range(0, Count).Select(age => alpha * Math.Pow(1 - alpha, age))]),
        ];
        foreach ((Func<double[], double[]> step, double[] weights) in cases)
        {
            double u =
                0.5 * Math.Sqrt(weights.SelectMany((a, i) => weights.Select((b, j) => a * b * Math.Pow(phi, Math.Abs(i - j)))).Sum());
            Assert.Equal(u, RecordPropagation.Through(Wave, noise, step, trials: 8000).U[^1], 0.03 * u);
        }
    }

    [Fact]
    public void A_pure_gain_error_does_not_average_down()
    {
        RecordErrors gain = new() { Systematic = [new(ErrorLaw.Uniform, x => 0.01 * x)] };

        Assert.Equal(0.1, RecordPropagation.Through(Wave, gain, record => [RecordSteps.Mean(record)]).U[0], 1e-9);
        Assert.Equal(0.01 * Math.Sqrt(104.5), RecordPropagation.Through(Wave, gain, record => [RecordSteps.Rms(record)]).U[0], 1e-9);
    }

    [Fact]
    public void An_offset_grows_in_an_integral_and_is_gone_from_a_derivative()
    {
        RecordErrors offset = new() { Systematic = [new(ErrorLaw.Normal, _ => 0.2)] };

        Assert.Equal(
            0.2 * (Count - 1) * Interval,
            RecordPropagation.Through(Wave, offset, record => RecordSteps.Integral(record, Interval)).U[^1],
            1e-9);
        Assert.Equal(
            0, RecordPropagation.Through(Wave, offset, record => RecordSteps.Derivative(record, Interval)).Maximum(..)!.Value, 1e-9);
    }

    [Theory]
    [InlineData("rectangular", 1)]
    [InlineData("hann", 1.5)]
    [InlineData("flat-top", 3.77)]
    public void A_spectrum_of_any_length_gives_a_tone_its_amplitude_and_the_noise_of_its_window(string window, double bandwidth)
    {
        UncertainRecord spectrum = RecordPropagation.Through(
            Wave, new() { Noise = 0.1 }, new AmplitudeSpectrum(Count, AmplitudeSpectrum.Windows[window]).Of, trials: 4000);

        Assert.Equal((Count / 2) + 1, spectrum.Values.Count);
        Assert.Equal(10, spectrum.Values[0], 1e-9);
        Assert.Equal(3, spectrum.Values[10], 1e-9);
        Assert.Equal(1, spectrum.U[10] / (0.1 * Math.Sqrt(2 * bandwidth / Count)), 0.04);
    }

    [Fact]
    public void Measured_noise_keeps_its_autocorrelation()
    {
        Random random = new(1);
        double last = 0;
        double[] record = [.. Enumerable.Range(0, 50_000).Select(_ => last = (0.8 * last) + Normal.Sample(random, 0, 0.6))];
        RecordErrors noise = RecordErrors.NoiseOf(Analyzer.Inspect(record));

        Assert.Equal(1, noise.Noise, 0.03);
        Assert.Equal(
            Math.Sqrt(2 * (1 - 0.8)),
            RecordPropagation.Through(Wave, noise, some => RecordSteps.Derivative(some, 1)).Comprehensive(..)!.Value,
            0.02);
    }

    [Fact]
    public void A_u_that_grows_with_the_reading_has_its_maximum_comprehensive_value_and_sections()
    {
        UncertainRecord force = UncertainRecord.Of(
            [.. Enumerable.Repeat(0.0, 300), double.NaN, .. Enumerable.Repeat(200.0, 100)],
            new() { Systematic = [new(ErrorLaw.Normal, x => 2 + (0.015 * x))] });

        Assert.Equal(5, force.Maximum(..));
        Assert.Equal(Math.Sqrt(((3 * 4) + 25) / 4.0), force.Comprehensive(..)!.Value, 12);
        Assert.Equal([2, 5], force.Sections().Select(force.Comprehensive));
    }

    [Fact]
    public void A_hole_stays_a_hole_in_every_average_that_would_need_it() =>
        Assert.Equal([1.5, double.NaN, double.NaN, 4.5], RecordSteps.MovingAverage([1, 2, double.NaN, 4, 5], 2));
}
