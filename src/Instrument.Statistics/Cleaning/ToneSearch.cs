namespace Instrument.Statistics;

/// <summary>Adds tones to a record's model, the strongest first, until no line stands out of what is left.</summary>
internal sealed class ToneSearch
{
    private const int MaxTones = 12;
    private const int MinReadings = 24;

    // With fewer cycles than this, wander can pass for a line, so the tone must also pass the test that trends do.
    private const double SlowCycles = 12;
    private const double SlowSignificance = 2e-5;

    /// <summary>The range searched, in cycles per reading.</summary>
    public double Lowest { get; init; }

    public double Highest { get; init; } = 0.5;

    /// <summary>Smaller tones are left in.</summary>
    public double MinAmplitude { get; init; }

    /// <summary>Where a frequency in cycles per reading appears after sampling.</summary>
    public static double Alias(double frequency) => Math.Abs(Math.IEEERemainder(frequency, 1));

    /// <summary>The coefficients of <see cref="Bins.Transform"/> that fitting the record's tones has emptied.</summary>
    public static HashSet<int> Touched(CleanedRecord record, Bins bins)
    {
        HashSet<int> touched = [];
        foreach (ToneTerm tone in record.Model.Tones)
        {
            double j = 2 * tone.Frequency * bins.Length * bins.Width;
            for (int near = (int)Math.Ceiling(j - 2); near <= j + 2 && near <= bins.Coefficients; near++)
            {
                touched.Add(Math.Max(near - 1, 0));
            }
        }

        return touched;
    }

    /// <summary>
    /// Adds the user's frequencies. One that sampling folds to less than a cycle in the record cannot be told from the level.
    /// </summary>
    public void AddKnown(CleanedRecord record, AnalysisOptions options)
    {
        foreach (double given in options.FixedTones)
        {
            double frequency = Alias(given * (options.SampleInterval ?? 1));
            if (frequency * record.Slots >= 1 && frequency >= Lowest && frequency <= Highest && HasRoom(record) && IsNew(record, frequency))
            {
                record.Model.Tones.Add(new ToneTerm(frequency > 0.5 - (0.01 / record.Slots) ? 0.5 : frequency, isFixed: true));
            }
        }
    }

    /// <summary>Searches if asked to, and notes the noise beside every tone.</summary>
    /// <remarks>
    /// Outliers are judged anew after each find: those that a tone hid lie in step with it, and would pass for its harmonics.
    /// </remarks>
    public void Run(ReadOnlySpan<double> readings, CleanedRecord record, bool searches, Action<ReadOnlySpan<double>> judgeOutliers)
    {
        List<ToneTerm> tones = record.Model.Tones;
        searches &= record.Count >= MinReadings;
        if (!searches && tones.Count == 0)
        {
            return;
        }

        List<double> refused = [];
        Periodogram spectrum = new(record.Slots, record.Count);
        while (true)
        {
            spectrum.Take(record.Residual);
            tones.ForEach(tone => tone.Noise = spectrum.NoiseAt(tone.Frequency));
            if (!searches || IsRounding(record) || !AddStrongest(readings, record, spectrum, refused))
            {
                break;
            }

            judgeOutliers(readings);
        }

        // A side lobe taken together with its line shrinks to nothing once both are fitted.
        if (tones.RemoveAll(tone => !tone.IsFixed && tone.Amplitude < Math.Max(3 * tone.UAmplitude, MinAmplitude)) > 0)
        {
            record.Refit(readings);
        }
    }

    private static bool HasRoom(CleanedRecord record) => record.Model.Tones.Count < Math.Min(MaxTones, record.Count / 10);

    private static bool IsNew(CleanedRecord record, double frequency) =>
        record.Model.Tones.TrueForAll(tone => Math.Abs(tone.Frequency - frequency) * record.Slots > 1);

    private static bool IsRounding(CleanedRecord record) =>
        Vectors.Norm(record.Residual) / Math.Sqrt(record.Count) <= record.Model.Rounding;

    private bool AddStrongest(ReadOnlySpan<double> readings, CleanedRecord record, Periodogram spectrum, List<double> refused)
    {
        List<ToneTerm> tones = record.Model.Tones;
        int before = tones.Count;
        double strongest = 0;
        foreach ((double frequency, double power) in spectrum.Lines(Lowest, Highest))
        {
            if (!HasRoom(record)
                || power < strongest / 4
                || !IsNew(record, frequency)
                || refused.Exists(f => Math.Abs(f - frequency) * record.Slots < 1))
            {
                continue;
            }

            if (frequency * record.Slots >= SlowCycles)
            {
                tones.Add(new ToneTerm(frequency, isFixed: false));
                strongest = Math.Max(strongest, power);
            }
            else if (tones.Count == before)
            {
                if (TrySlow(readings, record, frequency))
                {
                    return true;
                }

                refused.Add(frequency);
            }
        }

        if (tones.Count > before)
        {
            record.Refit(readings);
        }

        return tones.Count > before;
    }

    private static bool TrySlow(ReadOnlySpan<double> readings, CleanedRecord record, double frequency)
    {
        SignalModel model = record.Model;
        Bins bins = new(record.Residual, record.Used, record.Count);
        HashSet<int> touched = Touched(record, bins);
        ToneTerm tone = new(frequency, isFixed: false);
        model.Tones.Add(tone);
        record.Refit(readings);

        List<double[]> columns =
            [.. Enumerable.Range(1, model.Degree).Select(degree => bins.Transform(bins.Column(t => model.Basis(degree, t))))];
        columns.Add(bins.Transform(bins.Column(t => double.CosPi(2 * tone.Frequency * t))));
        columns.Add(bins.Transform(bins.Column(t => double.SinPi(2 * tone.Frequency * t))));
        double cycles = tone.Frequency * record.Slots;
        if (cycles >= 1.2
            && new BandRegression(bins.Transform(bins.Sums), columns, touched, (int)(2 * cycles)).PValue(model.Degree, 2)
                < SlowSignificance)
        {
            return true;
        }

        model.Tones.Remove(tone);
        record.Refit(readings);
        return false;
    }
}
