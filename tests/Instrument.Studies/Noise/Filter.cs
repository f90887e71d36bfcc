using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Instrument.Studies.Noise;

/// <summary>Independent draws through a linear filter, scaled to a variance: one part of a noise whose truth is known exactly.</summary>
internal sealed class Filter
{
    private readonly double[] _forward;
    private readonly double[] _feedback;
    private readonly Func<Random, double> _draw;
    private readonly double[] _impulse;
    private readonly double _gain;

    /// <summary>y[i] = Σ forward[k]·x[i−k] + Σ feedback[k]·y[i−1−k], with x of mean 0 and variance 1.</summary>
    public Filter(double[] forward, double[] feedback, double variance = 1, Func<Random, double>? draw = null)
    {
        _forward = forward;
        _feedback = feedback;
        _draw = draw ?? Gaussian;
        Variance = variance;
        double[] response = new double[200_000];
        response[0] = 1;
        response = Apply(response);
        double top = response.Max(Math.Abs);
        _impulse = response[..(Array.FindLastIndex(response, value => Math.Abs(value) > 1e-5 * top) + 1)];
        _gain = Math.Sqrt(variance / _impulse.Sum(value => value * value));
    }

    public double Variance { get; }

    public static double Gaussian(Random random) => Normal.Sample(random, 0, 1);

    public static double Laplace(Random random) => (Exponential(random) - Exponential(random)) / Math.Sqrt(2);

    public static double Uniform(Random random) => (random.NextDouble() - 0.5) * Math.Sqrt(12);

    public static double Exponential(Random random) => -Math.Log(1 - random.NextDouble()) - 1;

    public static Filter White(double variance = 1, Func<Random, double>? draw = null) => new([1], [], variance, draw);

    public static Filter Ar(double phi, double variance = 1, Func<Random, double>? draw = null) => new([1], [phi], variance, draw);

    public static Filter Boxcar(int length, double variance = 1) => new([.. Enumerable.Repeat(1.0, length)], [], variance);

    public static Filter Resonance(double radius, double angle, double variance = 1) =>
        new([1], [2 * radius * Math.Cos(angle), -radius * radius], variance);

    /// <summary>A low-pass by the bilinear transform, with its corner as a fraction of half the sampling rate.</summary>
    public static Filter Butterworth(int order, double corner)
    {
        Complex[] top = [1];
        Complex[] bottom = [1];
        static Complex[] Times(Complex[] polynomial, Complex root) =>
            [.. polynomial.Append(0).Zip(polynomial.Prepend(0), (a, b) => a - (root * b))];
        for (int k = 0; k < order; k++)
        {
            Complex pole = Complex.FromPolarCoordinates(Math.Tan(Math.PI * corner / 2), Math.PI * ((2 * k) + order + 1) / (2 * order));
            top = Times(top, -1);
            bottom = Times(bottom, (1 + pole) / (1 - pole));
        }

        return new([.. top.Select(c => c.Real)], [.. bottom.Skip(1).Select(c => -c.Real)]);
    }

    /// <summary>Adds a stationary stretch to a record.</summary>
    public void AddTo(double[] record, Random random)
    {
        double[] input = new double[record.Length + _impulse.Length - 1];
        for (int i = 0; i < input.Length; i++)
        {
            input[i] = _draw(random);
        }

        double[] output = Apply(input);
        for (int i = 0; i < record.Length; i++)
        {
            record[i] += _gain * output[i + _impulse.Length - 1];
        }
    }

    /// <summary>Exact: the mean weighs each draw by a moving sum of the impulse response.</summary>
    public double VarianceOfMean(int n)
    {
        double moving = 0;
        double squares = 0;
        for (int i = 0; i < n + _impulse.Length; i++)
        {
            moving += (i < _impulse.Length ? _impulse[i] : 0) - (i >= n ? _impulse[i - n] : 0);
            squares += moving * moving;
        }

        return squares * _gain * _gain / n / n;
    }

    /// <summary>Exact: each draw's weight is the filter run backwards over the readings' weights.</summary>
    public double VarianceOf(double[] weights) =>
        Apply([.. Enumerable.Reverse(weights), .. new double[_impulse.Length]]).Sum(value => value * value) * _gain * _gain;

    private double[] Apply(double[] input)
    {
        double[] output = new double[input.Length];
        for (int i = 0; i < input.Length; i++)
        {
            double sum = 0;
            for (int k = 0; k < _forward.Length && k <= i; k++)
            {
                sum += _forward[k] * input[i - k];
            }

            for (int k = 0; k < _feedback.Length && k < i; k++)
            {
                sum += _feedback[k] * output[i - 1 - k];
            }

            output[i] = Math.Abs(sum) > 1e-100 ? sum : 0;
        }

        return output;
    }
}
