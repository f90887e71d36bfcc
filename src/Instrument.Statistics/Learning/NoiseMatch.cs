using MathNet.Numerics;

namespace Instrument.Statistics;

/// <summary>Holds a measurement against a learned noise, and gives the learned interval if its readings fit.</summary>
/// <param name="Interval">Null if the learned noise cannot be used.</param>
/// <param name="Objection">Why not, as a clause.</param>
/// <param name="HasChanged">Whether the readings contradict the noise. Otherwise its record is merely too short.</param>
internal sealed record NoiseMatch(Interval? Interval, string? Objection, bool HasChanged)
{
    private const double Significance = 5e-4;

    // Long measurements would otherwise notice the learned record's own error.
    private const double MinRatio = 1.6;

    // What the learned size counts for beside the measurement's own scatter, in degrees of freedom.
    private const double PriorNu = 30;

    public static NoiseMatch Of(LearnedNoise noise, Findings findings, AnalysisOptions options)
    {
        if (Mismatch(noise, options) is { } mismatch)
        {
            return mismatch;
        }

        if (findings.Slow.Transient is not null)
        {
            return new(null, "their level moves", HasChanged: true);
        }

        if (findings.Slots > noise.Reach || findings.IsDriftDominated)
        {
            return new(null, "the measurement is too long for that record to speak for", HasChanged: false);
        }

        double[] removed = [.. findings.Tones.Select(tone => tone.Frequency * (options.SampleInterval ?? 1))];
        (double Frequency, double Amplitude)[] tones = [.. noise.TonesLeft(removed, findings.Slots)];
        NoiseRow row = noise.Table.At(findings.Slots);
        double scatter = Math.Pow(findings.Sums?.S ?? 0, 2) / (row.Scatter + tones.Sum(tone => tone.Amplitude * tone.Amplitude / 2));
        double roughness =
            Roughness(findings) / (row.Roughness + tones.Sum(tone => 2 * Math.Pow(tone.Amplitude * double.SinPi(tone.Frequency), 2)));
        double slow = tones.Length == 0 ? SlowRatio(noise, findings) : double.NaN;
        if (IsHigh(scatter, row.ScatterNu) || IsHigh(roughness, row.RoughnessNu))
        {
            return new(null, "they scatter more", HasChanged: true);
        }

        if (IsHigh(slow, Math.Min(5, row.ScatterNu)))
        {
            return new(null, "they hold more slow noise", HasChanged: true);
        }

        // Coarse readings often keep to one code, a slow tone shows only a part of itself, and a trend takes some noise with it.
        bool mayBeQuiet = noise.Dither is not null || tones.Length > 0 || findings.Slow.Record.Model.Degree > 0;
        if (!mayBeQuiet && IsLow(findings.Block == 1 ? roughness : scatter, findings.Block == 1 ? row.RoughnessNu : row.ScatterNu))
        {
            return new(null, "they are smoother", HasChanged: true);
        }

        double nu = Math.Min(row.ScatterNu, findings.Count - 1);
        double scale = scatter > 1 ? (PriorNu + (nu * scatter)) / (PriorNu + nu) : 1;
        scale *= findings.Slow.Record.Model.LevelInflation;
        return new(noise.IntervalOf(findings.Count, findings.Slots, removed, scale, options.CoverageProbability), null, false);
    }

    /// <summary>One reading has nothing to contradict the noise with.</summary>
    public static NoiseMatch OfOneReading(LearnedNoise noise, AnalysisOptions options) =>
        Mismatch(noise, options) ?? new(noise.IntervalOf(1, 1, [], 1, options.CoverageProbability), null, false);

    private static NoiseMatch? Mismatch(LearnedNoise noise, AnalysisOptions options) =>
        options.SampleInterval / noise.SampleInterval is > 1.25 or < 0.8 ? new(null, "they were taken at another rate", HasChanged: true)
            : null;

    private static bool IsHigh(double ratio, double nu) =>
        ratio > MinRatio && (double.IsInfinity(ratio) || SpecialFunctions.GammaUpperRegularized(nu / 2, nu * ratio / 2) < Significance);

    private static bool IsLow(double ratio, double nu) =>
        ratio < 1 / MinRatio && SpecialFunctions.GammaLowerRegularized(nu / 2, nu * ratio / 2) < Significance;

    private static double Roughness(Findings findings)
    {
        CleanedRecord record = findings.Slow.Record;
        (double sum, int pairs) = (0, 0);
        for (int i = 1; i < record.Slots && findings.Block == 1; i++)
        {
            if (record.Used[i] && record.Used[i - 1])
            {
                sum += Math.Pow(record.Residual[i] - record.Residual[i - 1], 2);
                pairs++;
            }
        }

        return sum / pairs;
    }

    /// <summary>The scatter between eighths of the measurement, over what the learned noise gives.</summary>
    private static double SlowRatio(LearnedNoise noise, Findings findings)
    {
        const int Parts = 8;
        CleanedRecord record = findings.Slow.Record;
        int length = record.Slots / Parts;
        if (length < 4)
        {
            return double.NaN;
        }

        double squares = 0;
        for (int part = 0; part < Parts; part++)
        {
            squares += Math.Pow(Vectors.Average(record.Residual.AsSpan(part * length, length)), 2) / Parts;
        }

        // From the scatter within windows, which needs no long-term level.
        double Within(double n) => noise.Table.At(n).Scatter * (n - 1) / n;
        double eighth = (double)length * findings.Block;
        return squares
            / Math.Max(Within(Parts * eighth) - Within(eighth), noise.VarianceOfMean(eighth).Variance * (noise.Wanders ? 1 : 0.9));
    }
}
