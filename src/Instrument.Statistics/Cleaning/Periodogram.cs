using FftFlat;

namespace Instrument.Statistics;

/// <summary>Finds lines that stand out of their own neighbourhood of the spectrum, so that coloured noise is no tone.</summary>
internal sealed class Periodogram
{
    private const double FalseAlarms = 0.01;
    private const double MinCycles = 1.25;

    // Neighbours closer than this many cycles per record hold the line's own power.
    private const int Guard = 2;
    private const int NearNeighbours = 4;

    private readonly RealFourierTransform _plan;
    private readonly double[] _buffer;
    private readonly int _slots;
    private readonly int _count;
    private readonly double _pointsPerCycle;
    private readonly int _neighbours;
    private Memory<double> _power;

    public Periodogram(int slots, int count)
    {
        _slots = slots;
        _count = count;
        int size = Fourier.SizeFor(_slots <= 1 << 20 ? 2L * _slots : _slots);
        _plan = Fourier.Plan(size);
        _buffer = GC.AllocateUninitializedArray<double>(size + 2);
        _pointsPerCycle = (double)size / _slots;
        _neighbours = Math.Clamp(count / 16, 6, 24);
    }

    /// <summary>Takes the spectrum of the residual as it now stands.</summary>
    public void Take(ReadOnlySpan<double> residual) => _power = Fourier.Power(residual, _plan, _buffer);

    /// <summary>The significant lines in cycles per reading, strongest first.</summary>
    public List<(double Frequency, double Power)> Lines(double lowest, double highest)
    {
        ReadOnlySpan<double> power = _power.Span;
        double threshold = _neighbours * (Math.Pow(_slots / FalseAlarms, 1.0 / _neighbours) - 1);
        int size = 2 * (power.Length - 1);
        int block = (int)(8 * _pointsPerCycle);
        double[] levels = BlockLevels(power, block);
        double average = Vectors.Average(power);
        List<(double Frequency, double Power)> lines = [];
        int blockEnd = 0;
        double minPower = 0;
        for (int k = (int)Math.Ceiling(Math.Max(MinCycles * _pointsPerCycle, lowest * size)); k <= highest * size; k++)
        {
            if (k >= blockEnd)
            {
                int b = k / block;
                blockEnd = (b + 1) * block;
                minPower = 0.4 * threshold * Math.Min(levels[Math.Max(b - 2, 0)], levels[Math.Min(b + 2, levels.Length - 1)]);
            }

            double after = power[k == power.Length - 1 ? k - 1 : k + 1];
            if (power[k] > minPower
                && power[k] > power[k - 1]
                && power[k] >= after
                && StandsOut(k, power[k] / (threshold * ThresholdFactor(k, average))))
            {
                double left = Math.Sqrt(power[k - 1]);
                double top = Math.Sqrt(power[k]);
                double right = Math.Sqrt(after);
                double frequency = (k + (0.5 * (left - right) / (left - (2 * top) + right))) / size;
                lines.Add((frequency > 0.5 - (0.25 / _slots) ? 0.5 : frequency, power[k]));
            }
        }

        lines.Sort((a, b) => b.Power.CompareTo(a.Power));
        return lines;
    }

    /// <summary>The noise beside a frequency, as the variance of white noise of that level.</summary>
    public double NoiseAt(double frequency)
    {
        int k = (int)Math.Round(frequency * 2 * (_power.Length - 1));

        // Near zero the spectrum may be steep, so only close neighbours speak for it.
        int reach = Math.Clamp((int)(frequency * _slots), NearNeighbours, _neighbours);
        double[] beside = [.. Beside(k, -1, reach), .. Beside(k, 1, reach)];
        return (beside.Length > 0 ? beside.Average() : Vectors.Average(_power.Span)) / _count;
    }

    private static double[] BlockLevels(ReadOnlySpan<double> power, int block)
    {
        double[] levels = new double[(power.Length + block - 1) / block];
        for (int b = 0; b < levels.Length; b++)
        {
            // Short records have so few blocks that a line could hide behind its own.
            levels[b] = levels.Length < 8 ? 0 : Vectors.Average(power.Slice(b * block, Math.Min(block, power.Length - (b * block))));
        }

        return levels;
    }

    /// <summary>
    /// A filter's side lobes look like faint lines, so a line that is no higher than the average spectrum needs more evidence.
    /// So does one at half the rate, where the power has one degree of freedom and twice the scatter.
    /// </summary>
    private double ThresholdFactor(int k, double average) =>
        (_power.Span[k] < 8 * average ? 6 : 1) * (_power.Length - 1 - k < _pointsPerCycle ? 2 : 1);

    /// <summary>Each side and the nearest neighbours must all be low: on a slope or a broad peak, one of them is not.</summary>
    private bool StandsOut(int k, double highestNoise)
    {
        bool IsLow(double[] values) => values.Length < 3 || OrderStatistic.Median(values) / Math.Log(2) < highestNoise;
        return IsLow([.. Beside(k, -1, NearNeighbours), .. Beside(k, 1, NearNeighbours)])
            && IsLow(Beside(k, -1, _neighbours))
            && IsLow(Beside(k, 1, _neighbours));
    }

    private double[] Beside(int k, int direction, int maxCount)
    {
        // The lowest cycle belongs to the polynomial.
        double room = direction < 0 ? (k / _pointsPerCycle) - 1 : (_power.Length - 1 - k) / _pointsPerCycle;
        double[] values = new double[Math.Clamp((int)room - Guard + 1, 0, maxCount)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _power.Span[k + (direction * (int)((Guard + i) * _pointsPerCycle))];
        }

        return values;
    }
}
