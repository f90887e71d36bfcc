namespace Instrument.Statistics;

/// <summary>
/// Looks for steps and for an exponential warm-up. Least squares proposes; the test that allows for autocorrelation decides,
/// since correlated noise is full of things that look like both.
/// </summary>
internal sealed class TransientSearch
{
    private const int FewestReadings = 24;
    private const int MostSteps = 6;
    private const double StepSignificance = 2e-5;
    private const double WarmUpSignificance = 2e-4;

    // A column must explain this many times the noise level before it is worth a test.
    private const double LeastGain = 16;

    private readonly SlowRecord _record;
    private readonly Bins _bins;
    private readonly BinFit[] _polynomials = new BinFit[4];
    private readonly double _noise;

    private TransientSearch(SlowRecord record)
    {
        (_record, _bins) = (record, record.Bins);
        BinFit fit = new(_bins, record.Sums);
        for (int degree = 0; degree <= 3; degree++)
        {
            _polynomials[degree] = fit = fit.With(record.Polynomial(degree)).Fit;
        }

        // The median of χ² with one degree of freedom is 0.455. Anticorrelated noise is quiet at low frequencies,
        // yet its first and last readings look like short steps, so the scatter of neighbouring bins is a floor.
        double[] left = _polynomials[1].Residual;
        int stride = (left.Length / 256) + 1;
        double[] changes = [.. Enumerable.Range(0, (left.Length - 1) / stride).Select(i => Math.Pow(left[(i * stride) + 1] - left[i * stride], 2) / 2)];
        double low = Readings.Median(Array.ConvertAll(record.Coefficients, value => value * value));
        _noise = Math.Max(low, changes.Length > 0 ? Readings.Median(changes) : 0) / 0.455;
    }

    public static Transient? Find(SlowRecord record)
    {
        if (record.Bins.Total < FewestReadings)
        {
            return null;
        }

        TransientSearch search = new(record);
        if (search._polynomials[1].Left <= 1e-22 * search._polynomials[0].Left)
        {
            return null;
        }

        (Transient? step, double stepLeft) = search.Steps();
        (Transient? warmUp, double warmUpLeft) = search.WarmUp();
        return warmUp is not null && (step is null || warmUpLeft <= stepLeft + (LeastGain * search._noise)) ? warmUp : step;
    }

    private (Transient?, double Left) Steps()
    {
        List<(int Bin, double Height, double Left)> steps = [];
        List<double[]> columns = [.. _record.TrendColumns];
        BinFit fit = _polynomials[3];
        double least = Math.Max(LeastGain * _noise, 1e-20 * _polynomials[0].Left);
        while (steps.Count < Math.Min(MostSteps, _bins.Coefficients / 8) && BestStep(fit) is var (bin, gain) && gain > least)
        {
            double[] values = new double[_bins.Length];
            values.AsSpan(bin).Fill(1);
            (fit, double height) = fit.With(values);
            steps.Add((bin, height, fit.Left));
            columns.Add(_record.Transform(values));
        }

        if (steps.Count == 0)
        {
            return (null, 0);
        }

        // Either edge of a pulse looks like wander until the other is fitted, so the last step that counts vouches for those before.
        BandRegression regression = new(_record.Coefficients, columns, _record.Touched, reach: 2 * columns.Count);
        while (steps.Count > 0 && regression.PValue(_record.TrendColumns.Count + steps.Count - 1) > StepSignificance)
        {
            steps.RemoveAt(steps.Count - 1);
        }

        if (steps.Count == 0)
        {
            return (null, 0);
        }

        (int last, double size, _) = steps.MaxBy(step => step.Bin);
        size = HeightAmong(last, steps.Select(step => step.Bin));

        // A low step's place is uncertain by about (noise / height)² readings.
        double time = _bins.Times[last];
        return (new Transient(IsStep: true, size, time, Math.Ceiling(time + (1.5 * (_bins.Width - 1))) + Math.Floor(4 * _noise / (size * size))), steps[^1].Left);
    }

    private double HeightAmong(int bin, IEnumerable<int> all)
    {
        (BinFit fit, double height) = (_polynomials[1], 0);
        foreach (int each in all.OrderBy(each => each == bin))
        {
            double[] values = new double[_bins.Length];
            values.AsSpan(each).Fill(1);
            (fit, height) = fit.With(values);
        }

        return height;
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

        (int best, double most, double share, double count) = (0, 0, 0, 0);
        for (int b = roots.Length - 1; b > 0; b--)
        {
            (share, count) = (share + (fit.Residual[b] * roots[b]), count + _bins.Counts[b]);
            double fresh = count - explained[b];
            if (share * share > most * fresh && fresh > 1e-6 && roots[b] > 0 && count >= 3 && _bins.Total - count >= 3)
            {
                (best, most) = (b, share * share / fresh);
            }
        }

        return (best, most);
    }

    /// <summary>A decay to a level, or a quick one to a slope. It must fit better than the polynomial with as many unknowns.</summary>
    private (Transient?, double Left) WarmUp()
    {
        double span = _bins.Times[^1];
        (double Time, double Gain) level = BestDecay(_polynomials[0], span / 2);
        (double Time, double Gain) slope = BestDecay(_polynomials[1], span / 10);
        (double levelLeft, double slopeLeft) = (_polynomials[0].Left - level.Gain, _polynomials[1].Left - slope.Gain);
        int degree = slopeLeft < levelLeft - (LeastGain * _noise) ? 1 : 0;
        ((double time, double gain), double left) = degree == 0 ? (level, levelLeft) : (slope, slopeLeft);
        if (gain < LeastGain * _noise || left > _polynomials[degree + 2].Left + _noise || left > _polynomials[1].Left - (4 * _noise))
        {
            return (null, 0);
        }

        double[] values = Array.ConvertAll(_bins.Times, t => Math.Exp(-Math.Min(t / time, 40)));
        List<double[]> columns = [.. _record.TrendColumns.Take(degree), _record.Transform(values)];
        if (new BandRegression(_record.Coefficients, columns, _record.Touched).PValue(degree) > WarmUpSignificance)
        {
            return (null, 0);
        }

        // Settled once what is left of the decay is below the noise, and moves the mean of the rest by a tenth of its uncertainty.
        double size = _polynomials[degree].With(values).Coefficient;
        double sigma = Math.Sqrt(Math.Max(left / _bins.Length, 1e-24 * size * size));
        double tolerated = Math.Min(sigma / 2, 0.1 * sigma * Math.Sqrt(_bins.Total) / time);
        return (new Transient(IsStep: false, size, time, Math.Ceiling(time * Math.Max(Math.Log(Math.Abs(size) / tolerated), 2))), left);
    }

    private (double Time, double Gain) BestDecay(BinFit fit, double longest)
    {
        double[] buffer = new double[_bins.Length];
        double Gain(double time)
        {
            int end = Array.BinarySearch(_bins.Times, 20 * time);
            Span<double> values = buffer.AsSpan(0, Math.Max(end < 0 ? ~end : end, 1));
            for (int b = 0; b < values.Length; b++)
            {
                values[b] = Math.Exp(-_bins.Times[b] / time);
            }

            return fit.Gain(values);
        }

        (double Time, double Gain) best = (longest, 0);
        void Try(double time) => best = time <= longest && Gain(time) is var gain && gain > best.Gain ? (time, gain) : best;
        for (double time = longest; time >= 2 * _bins.Width; time /= 2)
        {
            Try(time);
        }

        for (double ratio = Math.Sqrt(2); ratio > 1.0005 && best.Gain > LeastGain * _noise / 2; ratio = Math.Sqrt(ratio))
        {
            double middle = best.Time;
            Try(middle * ratio);
            Try(middle / ratio);
        }

        return best;
    }
}
