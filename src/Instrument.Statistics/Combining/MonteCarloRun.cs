using System.Runtime.InteropServices;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>The adaptive procedure of JCGM 101, section 7.9: sequences of trials until their averages are stable.</summary>
internal sealed class MonteCarloRun(
    MeasurementModel model, double[] estimates, IReadOnlyList<ErrorGroup> groups, double p, MonteCarloOptions options)
{
    private const int Batch = 1000;
    private const int MinAdaptive = 1_000_000;
    private const int MaxAdaptive = 10_000_000;

    private readonly Xoshiro256StarStar _random = new(options.Seed, threadSafe: false);
    private readonly GroupSampler[] _samplers = [.. groups.Select(group => new GroupSampler(group, Batch))];
    private readonly double[][] _inputs = [.. estimates.Select(_ => new double[Batch])];
    private readonly double[] _results = new double[Batch];
    private readonly double[] _widening = new double[Batch];
    private readonly double _origin = model.ValueAt(estimates);

    // Less the value at the estimates, so that sums keep the digits that vary.
    private readonly List<double> _values = new(options.Trials ?? MinAdaptive);
    private readonly List<(double Mean, double U, double Low, double High)> _sequences = [];
    private double[]? _firstFailure;
    private int _trials;

    private int Failed => _trials - _values.Count;

    // The failed trials may all belong in one tail, which must then stay nearly what it is.
    private bool TooManyFailed => Failed > _trials * Math.Min(1 - p, 0.05) / 10;

    /// <param name="nu">The fewest degrees of freedom of any Student term: at 2 or fewer it has no variance.</param>
    /// <param name="progress">Told the part done.</param>
    public MonteCarloResult Run(double nu, IProgress<double>? progress)
    {
        int minTrials = options.Trials ?? MinAdaptive;
        int maxTrials = options.Trials ?? MaxAdaptive;
        int length = (int)Math.Min(Math.Ceiling(Math.Max(10_000, 100 / (1 - p)) / Batch) * Batch, maxTrials);
        double instability;
        do
        {
            AddSequence(Math.Min(length, maxTrials - _trials));
            instability = Instability(withMoments: nu > 2);
            progress?.Report(_trials / Math.Clamp(_trials * instability * instability, minTrials, maxTrials));
        }
        while (_trials < minTrials || (_trials < maxTrials && instability > 1 && !TooManyFailed));

        MonteCarloResult result = Obstacle() is { } reason ? new() { Reason = reason } : Summary(nu);
        bool isStable = result.HalfWidth is not null && Instability(withMoments: result.U is not null) <= 1;
        return result with
        {
            Trials = _trials,
            FailedTrials = Failed,
            Stable = isStable,
            Seed = options.Seed,
            FirstFailure = _firstFailure,
        };
    }

    private static (double Mean, double U) Moments(ReadOnlySpan<double> values)
    {
        // In units of one deviation, so that the squares stay in range.
        double mean = Vectors.Average(values);
        double squares = 0;
        double unit = Math.Max(Math.Abs(values[0] - mean), Math.Abs(values[^1] - mean)) is > 0 and var deviation ? deviation : 1;
        foreach (double value in values)
        {
            squares += (value - mean) / unit * ((value - mean) / unit);
        }

        return (mean, unit * Math.Sqrt(squares / (values.Length - 1)));
    }

    private static int Shortest(ReadOnlySpan<double> sorted, int inside)
    {
        int best = (sorted.Length - inside) / 2;
        for (int low = 0; low + inside < sorted.Length; low++)
        {
            best = sorted[low + inside] - sorted[low] < sorted[best + inside] - sorted[best] ? low : best;
        }

        return best;
    }

    private static string? WhyNoStandardDeviation(ReadOnlySpan<double> sorted, double mean, double u, double nu)
    {
        if (nu <= 2)
        {
            return FormattableString.Invariant($"A term with ν = {nu:G3} has no standard deviation, so the value is the median.");
        }

        // Near a pole of the model there is no variance, and a handful of trials then make most of the sum of squares.
        double[] extremes = [.. sorted[..5], .. sorted[^5..]];
        return !double.IsFinite(u) || (u > 0 && extremes.Sum(value => Math.Pow((value - mean) / u, 2)) > 0.5 * sorted.Length)
            ? "A few extreme trials rule the spread, as when a divisor can come near zero, so there is no u and the value is the median."
            : null;
    }

    private string? Obstacle()
    {
        if (TooManyFailed)
        {
            return FormattableString.Invariant($"The model has no value in {100.0 * Failed / _trials:G2} % of the trials.");
        }

        return _values.Count * Math.Min(p, 1 - p) < 10 ? "There are too few trials for this coverage probability." : null;
    }

    private void AddSequence(int length)
    {
        int start = _values.Count;
        for (int left = length; left > 0; left -= Batch)
        {
            AddBatch(Math.Min(left, Batch));
        }

        double[] sequence = CollectionsMarshal.AsSpan(_values)[start..].ToArray();
        if (sequence.Length > 1)
        {
            (double mean, double u) = Moments(sequence);
            _sequences.Add(
                (mean, u, ArrayStatistics.QuantileInplace(sequence, (1 - p) / 2), ArrayStatistics.QuantileInplace(sequence, (1 + p) / 2)));
        }
    }

    private void AddBatch(int count)
    {
        for (int input = 0; input < _inputs.Length; input++)
        {
            Array.Fill(_inputs[input], estimates[input]);
        }

        Array.ForEach(_samplers, sampler => sampler.AddTo(_random, _inputs, _results, _widening));
        model.Evaluate(_inputs, _results.AsSpan(0, count));
        for (int trial = 0; trial < count; trial++)
        {
            if (double.IsFinite(_results[trial]))
            {
                _values.Add(_results[trial] - _origin);
            }
            else
            {
                _firstFailure ??= InputsOf(trial);
            }
        }

        _trials += count;
    }

    private double[] InputsOf(int trial) => [.. _inputs.Select(values => values[trial])];

    /// <summary>Twice the largest standard error of the figures, in halves of the last digit wanted.</summary>
    private double Instability(bool withMoments)
    {
        if (_sequences.Count < 2)
        {
            return double.PositiveInfinity;
        }

        double Error(Func<(double Mean, double U, double Low, double High), double> figure) =>
            _sequences.Select(figure).StandardDeviation() / Math.Sqrt(_sequences.Count);
        double size = _sequences.Average(sequence => withMoments ? sequence.U : (sequence.High - sequence.Low) / 2);
        double worst = Math.Max(
            Math.Max(Error(one => one.Low), Error(one => one.High)),
            withMoments ? Math.Max(Error(one => one.Mean), Error(one => one.U)) : 0);
        double instability = worst == 0 ? 0 : 4 * worst / Math.Pow(10, Math.Floor(Math.Log10(size)) + 1 - options.Digits);
        return double.IsNaN(instability) ? double.PositiveInfinity : instability;
    }

    private MonteCarloResult Summary(double nu)
    {
        Span<double> sorted = CollectionsMarshal.AsSpan(_values);
        sorted.Sort();
        int inside = (int)Math.Round(p * sorted.Length);
        int low = (sorted.Length - inside) / 2;
        int shortest = Shortest(sorted, inside);
        (double mean, double u) = Moments(sorted);
        double halfWidth = (sorted[low + inside] - sorted[low]) / 2;

        string? noU = WhyNoStandardDeviation(sorted, mean, u, nu);
        return new()
        {
            Value = _origin + (noU is null ? mean : sorted[sorted.Length / 2]),
            U = noU is null ? u : null,
            K = noU is null && u > 0 ? halfWidth / u : null,
            HalfWidth = halfWidth,
            Low = _origin + sorted[low],
            High = _origin + sorted[low + inside],
            ShortestLow = _origin + sorted[shortest],
            ShortestHigh = _origin + sorted[shortest + inside],
            Reason = noU ?? (u > 0 ? null : "Every trial gives the same value, so there is no coverage factor."),
        };
    }
}
