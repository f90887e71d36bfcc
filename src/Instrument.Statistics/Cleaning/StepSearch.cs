namespace Instrument.Statistics;

/// <summary>Fits steps one after another around a cubic, and keeps those that noise cannot explain.</summary>
/// <param name="record">The record.</param>
/// <param name="polynomials">Its fits of degree 0 to 3.</param>
/// <param name="noise">Its noise level, as the variance of one reading.</param>
internal sealed class StepSearch(SlowRecord record, BinFit[] polynomials, double noise)
{
    private const int MaxSteps = 6;
    private const double Significance = 2e-5;

    private readonly Bins _bins = record.Bins;

    /// <summary>The last step, if any, and the sum of squares that the steps leave.</summary>
    public (Transient?, double Left) Find()
    {
        List<(int Bin, double Left)> steps = [];
        BinFit fit = polynomials[3];
        double minGain = Math.Max(TransientSearch.MinGain * noise, 1e-20 * polynomials[0].Left);
        while (steps.Count < Math.Min(MaxSteps, _bins.Coefficients / 8) && BestStep(fit) is var (bin, gain) && gain > minGain)
        {
            fit = fit.With(StepAt(bin)).Fit;
            steps.Add((bin, fit.Left));
        }

        steps = steps[..(steps.FindLastIndex(step => IsSharp(step.Bin)) + 1)];
        if (steps.Count == 0)
        {
            return (null, 0);
        }

        // Either edge of a pulse looks like wander until the other is fitted, so the last step that counts vouches for those before.
        List<double[]> columns = [.. record.TrendColumns, .. steps.Select(step => _bins.TransformLevels(StepAt(step.Bin)))];
        BandRegression regression = new(record.Coefficients, columns, record.Touched, reach: 2 * columns.Count);
        while (steps.Count > 0 && regression.PValue(record.TrendColumns.Count + steps.Count - 1) > Significance)
        {
            steps.RemoveAt(steps.Count - 1);
        }

        if (steps.Count == 0)
        {
            return (null, 0);
        }

        int last = steps.Max(step => step.Bin);
        (BinFit stepped, double size) = WithSteps(last, steps.Select(step => step.Bin));
        double halfWidth = 4 * Math.Sqrt(noise / Vectors.Sum(_bins.Counts.AsSpan(last)));

        // A low step's place is uncertain by about (noise / height)² readings.
        double time = _bins.Times[last];
        double settled = Math.Ceiling(time + (1.5 * (_bins.Width - 1))) + Math.Floor(4 * noise / (size * size));
        LevelPath path = LevelPath.Through(stepped.Levels(record.Sums), halfWidth);
        return (new Transient(IsStep: true, size, time, settled, path) { Steps = steps.Count }, steps[^1].Left);
    }

    private double[] StepAt(int bin)
    {
        double[] values = new double[_bins.Length];
        values.AsSpan(bin).Fill(1);
        return values;
    }

    /// <summary>
    /// Whether the level changes here by clearly more than it usually does, on some scale. It spares most wander the full test.
    /// </summary>
    private bool IsSharp(int bin)
    {
        const double ThreeSigmasInMads = 4.4;
        for (int width = Math.Max(_bins.Length / 256, 1); width <= Math.Max(_bins.Length / 16, 1); width *= 4)
        {
            double[] changes =
                Readings.Sample([.. Enumerable.Range(1, (_bins.Length / width) - 1).Select(block => Change(block * width, width))], 256);
            double usual = changes.Length > 0 ? OrderStatistic.Median(changes) : 0;
            double scatter = changes.Length > 0 ? OrderStatistic.Median(Array.ConvertAll(changes, change => Math.Abs(change - usual))) : 0;

            // Beside a gap there is nothing to compare, and the full test must decide.
            if (!(Math.Abs(Change(bin, width) - usual) < ThreeSigmasInMads * scatter))
            {
                return true;
            }
        }

        return false;
    }

    private double Change(int bin, int width)
    {
        double Level(Range bins) => Vectors.Sum(record.Sums.AsSpan(bins)) / Vectors.Sum(_bins.Counts.AsSpan(bins));
        return Level(bin..Math.Min(bin + width, _bins.Length)) - Level(Math.Max(bin - width, 0)..bin);
    }

    private (BinFit Fit, double Height) WithSteps(int bin, IEnumerable<int> all)
    {
        BinFit fit = polynomials[1];
        double height = 0;
        foreach (int each in all.OrderBy(each => each == bin))
        {
            (fit, height) = fit.With(StepAt(each));
        }

        return (fit, height);
    }

    /// <summary>Running sums from the end give every place's gain in one pass.</summary>
    private (int Bin, double Gain) BestStep(BinFit fit)
    {
        ReadOnlySpan<double> roots = fit.Roots;
        double[] explained = new double[roots.Length];
        foreach (double[] column in fit.Basis)
        {
            double sum = 0;
            for (int b = roots.Length - 1; b > 0; b--)
            {
                sum += column[b] * roots[b];
                explained[b] += sum * sum;
            }
        }

        int best = 0;
        double bestGain = 0;
        double share = 0;
        double count = 0;
        for (int b = roots.Length - 1; b > 0; b--)
        {
            share += fit.Residual[b] * roots[b];
            count += _bins.Counts[b];
            double fresh = count - explained[b];
            if (share * share > bestGain * fresh && fresh > 1e-6 && roots[b] > 0 && count >= 3 && _bins.Total - count >= 3)
            {
                best = b;
                bestGain = share * share / fresh;
            }
        }

        return (best, bestGain);
    }
}
