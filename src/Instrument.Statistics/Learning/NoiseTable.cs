namespace Instrument.Statistics;

/// <summary>What windows of one length did in a long record.</summary>
/// <param name="Length">The readings in a window.</param>
/// <param name="Variance">Of a window's mean about the long-term level.</param>
/// <param name="Nu">Its degrees of freedom.</param>
/// <param name="Allan">Half the mean square difference between neighbouring windows.</param>
/// <param name="AllanNu">Its degrees of freedom.</param>
/// <param name="Scatter">The mean of s² within a window.</param>
/// <param name="ScatterNu">The degrees of freedom of one such s², from how much it varied.</param>
/// <param name="Roughness">The mean square difference between neighbouring readings.</param>
/// <param name="RoughnessNu">The same for one window's roughness.</param>
internal readonly record struct NoiseRow(
    double Length, double Variance, double Nu, double Allan, double AllanNu, double Scatter, double ScatterNu, double Roughness,
        double RoughnessNu);

/// <summary>A noise as a table over the length of a window. It assumes no shape of spectrum.</summary>
internal sealed class NoiseTable
{
    private const int MinWindows = 8;
    private const int MaxWindows = 20_000;

    private readonly NoiseRow[] _rows;

    /// <param name="stretches">Each with NaN in holes, about its own level, and the variance of that level.</param>
    public NoiseTable(IEnumerable<(double[] Noise, double LevelVariance)> stretches)
    {
        List<RunningSums> sums = [.. stretches.Select(stretch => new RunningSums(stretch.Noise, stretch.LevelVariance))];
        List<NoiseRow> rows = [];
        for (int m = 1; Row(sums, m) is { } row; m = Math.Max(m + 1, (int)(m * 1.15)))
        {
            rows.Add(row);
        }

        _rows = [.. rows];
    }

    public IReadOnlyList<NoiseRow> Rows => _rows;

    /// <summary>The longest window of which the record held enough; 0 if there is none.</summary>
    public double Longest => _rows.Length > 0 ? _rows[^1].Length : 0;

    /// <summary>Interpolated between the logarithms; the last row for any longer window.</summary>
    public NoiseRow At(double length)
    {
        int next = Array.FindIndex(_rows, row => row.Length >= length);
        if (next <= 0)
        {
            return next == 0 ? _rows[0] : _rows[^1];
        }

        (NoiseRow a, NoiseRow b) = (_rows[next - 1], _rows[next]);
        double t = Math.Log(length / a.Length) / Math.Log(b.Length / a.Length);
        double Mix(double x, double y) => Math.Pow(x, 1 - t) * Math.Pow(y, t);
        return b with
        {
            Length = length,
            Variance = Mix(a.Variance, b.Variance),
            Allan = Mix(a.Allan, b.Allan),
            Scatter = Mix(a.Scatter, b.Scatter),
        };
    }

    private static NoiseRow? Row(List<RunningSums> stretches, int m)
    {
        Moments level = default, allan = default, scatter = default, roughness = default;
        double readings = 0;
        double levelVariance = 0;
        int stride = Math.Max(Math.Max(m / 8, 1), stretches.Sum(sums => sums.Length) / MaxWindows);
        foreach (RunningSums sums in stretches.Where(sums => sums.Length >= 2 * m))
        {
            for (int i = 0; i + m <= sums.Length; i += stride)
            {
                double mean = sums.Mean(i, m);
                level.Add((mean * mean) + sums.LevelVariance);
                allan.Add(i + (2 * m) <= sums.Length ? Math.Pow(sums.Mean(i + m, m) - mean, 2) / 2 : double.NaN);
                scatter.Add(sums.Scatter(i, m));
                roughness.Add(sums.Roughness(i, m));
            }

            readings += sums.Count;
            levelVariance += sums.LevelVariance * sums.Count * sums.Count;
        }

        if (readings < MinWindows * m || !(allan.Mean > 0))
        {
            return null;
        }

        // A window's mean stays alike for its own length, or for the noise's correlation time if that is longer.
        double memory = Math.Max(m, levelVariance / readings / level.Mean / 1.5);
        double nu = Math.Max(1.5 * readings / Math.Max(memory, stride), 3);
        double allanNu = Math.Min(allan.Count, Math.Max(allan.Count * stride / m, readings / m / 2));
        return new(m, level.Mean, nu, allan.Mean, allanNu, scatter.Mean, scatter.Nu, roughness.Mean, roughness.Nu);
    }

    private struct Moments
    {
        private double _sum;
        private double _squares;

        public double Count { get; private set; }

        public readonly double Mean => Count > 0 ? _sum / Count : 0;

        /// <summary>Of the χ² law with the same relative spread.</summary>
        public readonly double Nu => Mean > 0 ? 2 / Math.Max((_squares / Count / Mean / Mean) - 1, 1e-6) : 1;

        public void Add(double value)
        {
            if (!double.IsNaN(value))
            {
                _sum += value;
                _squares += value * value;
                Count++;
            }
        }
    }

    /// <summary>Any window's statistics from two look-ups. A window that lacks a quarter of its readings gives NaN.</summary>
    private sealed class RunningSums
    {
        private readonly (double Sum, double Squares, double Steps, int Count, int Pairs)[] _upTo;

        public RunningSums(double[] noise, double levelVariance)
        {
            LevelVariance = levelVariance;
            _upTo = new (double, double, double, int, int)[noise.Length + 1];
            for (int i = 0; i < noise.Length; i++)
            {
                (double sum, double squares, double steps, int count, int pairs) = _upTo[i];
                double step = i > 0 ? noise[i] - noise[i - 1] : double.NaN;
                (steps, pairs) = double.IsNaN(step) ? (steps, pairs) : (steps + (step * step), pairs + 1);
                _upTo[i + 1] = double.IsNaN(noise[i])
                    ? _upTo[i]
                    : (sum + noise[i], squares + (noise[i] * noise[i]), steps, count + 1, pairs);
            }
        }

        public double LevelVariance { get; }

        public int Length => _upTo.Length - 1;

        public int Count => _upTo[^1].Count;

        public double Mean(int from, int m) => (_upTo[from + m].Sum - _upTo[from].Sum) / CountIn(from, m);

        public double Scatter(int from, int m)
        {
            double count = CountIn(from, m);
            double squares = _upTo[from + m].Squares - _upTo[from].Squares - (count * Math.Pow(Mean(from, m), 2));
            return count > 1 ? Math.Max(squares, 0) / (count - 1) : double.NaN;
        }

        public double Roughness(int from, int m) =>
            (_upTo[from + m].Steps - _upTo[from + 1].Steps) / (_upTo[from + m].Pairs - _upTo[from + 1].Pairs);

        private double CountIn(int from, int m) =>
            _upTo[from + m].Count - _upTo[from].Count is var count && 4L * count >= 3L * m ? count : double.NaN;
    }
}
