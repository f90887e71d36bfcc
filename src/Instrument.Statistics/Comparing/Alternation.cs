using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>Readings that take turns between A and B. Each turn is held against the line through the turns on either side.</summary>
internal sealed class Alternation
{
    private const int MinTurns = 7;

    private readonly double[] _readings;
    private readonly AnalysisOptions _options;
    private readonly List<Turn> _turns = [];
    private readonly double? _step;

    public Alternation(ReadOnlySpan<double> readings, IReadOnlyList<bool?> isB, AnalysisOptions options)
    {
        _options = options;
        _readings = new double[readings.Length];
        for (int i = 0; i < readings.Length; i++)
        {
            _readings[i] = isB[i] is not null && Readings.IsValid(readings[i]) ? readings[i] : double.NaN;
            if (_turns.Count > 0 && _turns[^1].IsB == isB[i])
            {
                _turns[^1] = _turns[^1] with { To = i + 1 };
            }
            else if (isB[i] is bool label)
            {
                _turns.Add(new(i, i + 1, label));
            }
        }

        Resolution within = Resolution.Unknown;
        _turns.ForEach(turn => within = within.With(Resolution.Of(_readings.AsSpan(turn.From..turn.To))));
        _step = options.Resolution ?? within.Step(double.PositiveInfinity);
    }

    private double P => _options.CoverageProbability;

    public Comparison Compare()
    {
        (int settling, bool hasSettled) = Settling.Of(_readings, _turns);
        _turns.ForEach(turn => _readings.AsSpan(turn.From, Math.Min(settling, turn.To - turn.From)).Fill(double.NaN));
        double within = RemoveOutliers();
        List<Level> levels = Levels();
        if (levels.Count < 2)
        {
            throw new FitException("There are no readings of both A and B.");
        }

        List<Flag> flags = [];
        Estimate difference = levels.Count >= MinTurns ? FromTurns(levels) : FromReadings(levels.Count, flags);
        if (_step is double step && within < 0.4 * step)
        {
            difference = difference.With(step / Math.Sqrt(6), P);
            flags.Add(new(FlagWriter.Quantised,
                "The noise is too small to average out the step between codes, so U includes it; use a finer range."));
        }

        if (!(difference.HalfWidth > 1e-15 * Math.Abs(levels[0].Mean)))
        {
            throw new FitException("The readings do not scatter, so they say nothing about the uncertainty. State their resolution.");
        }

        if (!hasSettled)
        {
            flags.Add(new(
                FlagWriter.Settling, "The readings have not settled by the next change, which biases the difference; change less often."));
        }

        double MeanOf(bool isB) => levels.Where(level => level.IsB == isB).Average(level => level.Mean);
        return new(MeanOf(false), MeanOf(true), difference)
        {
            Offset = Offset(levels, difference),
            Changes = levels.Count - 1,
            Settling = settling,
            Flags = flags
        };
    }

    /// <summary>
    /// The contrasts overlap, so their scatter is turned into the variance of their mean as for white noise.
    /// That errs on the wide side for any noise whose spectrum falls with frequency.
    /// </summary>
    private Estimate FromTurns(List<Level> levels)
    {
        int count = levels.Count - 2;
        double[] contrasts = new double[count];
        double[] weights = new double[levels.Count];
        double squares = 0;
        for (int k = 0; k < count; k++)
        {
            (Level before, Level turn, Level after) = (levels[k], levels[k + 1], levels[k + 2]);
            double late = (turn.Time - before.Time) / (after.Time - before.Time);
            double sign = turn.IsB ? 1 : -1;
            contrasts[k] = sign * (turn.Mean - before.Mean - (late * (after.Mean - before.Mean)));
            weights[k] -= sign * (1 - late) / count;
            weights[k + 1] += sign / count;
            weights[k + 2] -= sign * late / count;
            squares += 1 + (late * late) + ((1 - late) * (1 - late));
        }

        double ofMean = Vectors.SumOfSquares(weights);
        double u = Math.Sqrt(contrasts.Variance() * (count - 1) / (squares - (count * ofMean)) * ofMean);
        double nu = Math.Max((count - 1) / 1.94, 2);
        return new(contrasts.Mean(), u, StudentDistribution.Factor(P, nu), nu);
    }

    /// <summary>A few turns say too little about their own scatter, so the noise within them must speak.</summary>
    private Estimate FromReadings(int turns, List<Flag> flags)
    {
        double[] label = new double[_readings.Length];
        _turns.ForEach(turn => label.AsSpan(turn.From..turn.To).Fill(turn.IsB ? 1 : 0));
        Regressor[] regressors = [new("label", label), new("time", [.. label.Select((_, i) => (double)i)])];
        flags.Add(new("too-short", turns == 2
            ? "A and B were each read only once, so a drift does not cancel; alternate several times."
            : $"{turns} turns are too few to show how well they repeat, so U rests on the noise within them; alternate more often."));
        FitOptions options = new() { CoverageProbability = P, RemoveOutliers = false, ExpectsWander = true };
        FitResult fit = Fit.Polynomial(_readings, turns == 2 ? regressors[..1] : regressors, options);

        // The level wanders on during the readings that were left out, and the fit does not see that.
        Estimate difference = fit.Terms[1].Estimate;
        double span = _turns[^1].To - _turns[0].From;
        return difference with { StandardUncertainty = difference.StandardUncertainty * Math.Sqrt(span / fit.N) };
    }

    private Estimate? Offset(List<Level> levels, Estimate difference)
    {
        double[] middles = levels.Count >= MinTurns
            ? [.. levels.Select(level => level.Mean - (difference.Value * (level.IsB ? 0.5 : -0.5)))]
            : [.. _turns.SelectMany(
                turn => _readings[turn.From..turn.To].Select(reading => reading - (difference.Value * (turn.IsB ? 0.5 : -0.5))))];
        Analysis result = Analyzer.Analyze(middles, new() { CoverageProbability = P, FindTones = false });
        return result is { Mean: double mean, Interval: { } interval } ? new(mean, interval.U, interval.K, interval.Nu) : null;
    }

    /// <summary>Judged about each turn's own median. Gives the spread within the turns, or NaN if they are too short to have one.</summary>
    private double RemoveOutliers()
    {
        double[] noise = new double[_readings.Length];
        Array.Fill(noise, double.NaN);
        foreach (Turn turn in _turns.Where(turn => _readings[turn.From..turn.To].Count(double.IsFinite) >= 5))
        {
            ReadOnlySpan<double> part = _readings.AsSpan(turn.From..turn.To);
            Vectors.Subtract(part, JumpSearch.Level(part), noise.AsSpan(turn.From..turn.To));
        }

        if (!noise.Any(double.IsFinite))
        {
            return _turns.Zip(_turns.Skip(2), (a, b) => (_readings[a.To - 1] - _readings[b.To - 1]) / Math.Sqrt(2)).Where(double.IsFinite)
                .RootMeanSquare();
        }

        AnalysisOptions screening =
            new() { FindTones = false, RemoveOutliers = _options.RemoveOutliers, OutlierLimit = _options.OutlierLimit, Resolution = _step };
        new Cleaner(screening).Clean(noise, Resolution.Unknown).Outliers.ForEach(i => _readings[i] = noise[i] = double.NaN);
        return noise.Where(double.IsFinite).StandardDeviation();
    }

    /// <summary>A turn without a reading drops out, and its neighbours become one.</summary>
    private List<Level> Levels()
    {
        List<(bool IsB, List<int> Slots)> groups = [];
        foreach (Turn turn in _turns)
        {
            List<int> slots = [.. Enumerable.Range(turn.From, turn.To - turn.From).Where(i => !double.IsNaN(_readings[i]))];
            if (slots.Count > 0 && (groups.Count == 0 || groups[^1].IsB != turn.IsB))
            {
                groups.Add((turn.IsB, []));
            }

            slots.ForEach(slot => groups[^1].Slots.Add(slot));
        }

        return groups.ConvertAll(group => new Level(group.Slots.Average(), group.Slots.Select(i => _readings[i]).Mean(), group.IsB));
    }

    private sealed record Level(double Time, double Mean, bool IsB);
}

/// <summary>Readings of one label in a row, up to but not including <paramref name="To"/>.</summary>
internal sealed record Turn(int From, int To, bool IsB);
