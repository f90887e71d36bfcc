namespace Instrument.Statistics;

/// <summary>The curves of a run: short times from the ladder, long ones from the block means.</summary>
internal static class RunCurves
{
    // An overlapping estimate in steps of an eighth of its averaging time is as good as one in steps of a reading.
    private const int OverlapOctaves = 3;

    public static Curves Of(
        Ladder ladder, RunBlocks blocks, double[] fitted, RunCorrelation correlation, Analysis result, AnalysisOptions options)
    {
        double interval = options.SampleInterval ?? 1;
        List<AllanPoint> allan = Allan(ladder, blocks.WholeMeans, blocks.Block, interval, 0);
        List<AcfPoint> acf = RecordCurves.Acf(Math.Min(RecordCurves.ShownLags(result), correlation.Lags), correlation.At, result.N);
        return new(acf, Spectrum(ladder, blocks, fitted, interval), allan, [])
        {
            Averaging = RecordCurves.Averaging(OfNoise(ladder, blocks, fitted, interval), result, options),
        };
    }

    /// <summary>Without the drift and the slow tones that the result has removed.</summary>
    private static List<AllanPoint> OfNoise(Ladder ladder, RunBlocks blocks, double[] fitted, double interval)
    {
        double squaredSlope = fitted.Zip(fitted.Skip(1), (a, b) => Math.Pow((b - a) / blocks.Block, 2)).Average();
        return Allan(ladder, [.. blocks.WholeMeans.Zip(fitted, (mean, fit) => mean - fit)], blocks.Block, interval, squaredSlope);
    }

    private static List<AllanPoint> Allan(Ladder ladder, double[] means, long block, double interval, double squaredSlope)
    {
        List<AllanEstimate> estimates = [];
        long handOver = block << OverlapOctaves;
        for (int octave = 0; 1L << octave < handOver && octave < ladder.Rungs.Count; octave++)
        {
            int level = Math.Max(octave - OverlapOctaves, 0);
            Rung rung = ladder.Rungs[octave];
            double drift = squaredSlope * Math.Pow(4, octave) / 2;
            double overlapping = Overlapping(ladder.Rungs[level], 1 << (octave - level)) - drift;

            // Where the drift is most of it, the difference is mostly error.
            if (rung.Pairs(1) > 0 && overlapping >= drift / 10)
            {
                double plain = Math.Max((rung.Variogram(1) / 2) - drift, 0);
                estimates.Add(new(1L << octave, plain, rung.Pairs(1), overlapping, rung.Pairs(1) * (1L << octave)));
            }
        }

        IEnumerable<int> longer = Enumerable.Range(OverlapOctaves, 12).Select(octave => 1 << octave);
        return [.. AllanLimits.Around(estimates, interval), .. AllanDeviation.Of(means, interval * block, longer)];
    }

    /// <summary>The variance of any filter whose weights sum to zero follows from the squared differences at each lag.</summary>
    private static double Overlapping(Rung rung, int m)
    {
        double sum = 0;
        for (int lag = 1; lag < 2 * m; lag++)
        {
            sum -= (lag <= m ? (2 * m) - (3 * lag) : lag - (2 * m)) * rung.Variogram(lag);
        }

        return sum / (2.0 * m * m);
    }

    private static List<SpectrumPoint> Spectrum(Ladder ladder, RunBlocks blocks, double[] fitted, double interval)
    {
        // Only the lowest eighth of each band is free of the averaging's droop and aliases.
        double[] noise = [.. blocks.WholeMeans.Zip(fitted, (mean, fit) => mean - fit)];
        double blockTime = interval * blocks.Block;
        List<SpectrumPoint> points = NoiseSpectrum.Of(noise, blockTime).FindAll(point => point.Frequency * blockTime < 1.0 / 8);
        for (int level = Math.Min((int)long.Log2(blocks.Block), ladder.Rungs.Count) - 1; level >= 0; level--)
        {
            double time = interval * (1L << level);
            for (int k = 4; k < (level == 0 ? 33 : 8); k++)
            {
                if (Density(ladder.Rungs[level], k / 64.0) is > 0 and var density)
                {
                    points.Add(new(k / (64 * time), Math.Sqrt(2 * time * density)));
                }
            }
        }

        return points;
    }

    /// <summary>Blackman-Tukey on the differenced stream, which is nearly white however the readings wander.</summary>
    private static double Density(Rung rung, double frequency)
    {
        const int Last = Rung.Lags - 2;
        double sum = rung.Variogram(1);
        for (int lag = 1; lag <= Last; lag++)
        {
            double covariance = (rung.Variogram(lag + 1) - (2 * rung.Variogram(lag)) + rung.Variogram(lag - 1)) / 2;
            sum += (1 + double.CosPi((double)lag / (Last + 1))) * covariance * double.CosPi(2 * frequency * lag);
        }

        return sum / Math.Pow(2 * double.SinPi(frequency), 2);
    }
}
