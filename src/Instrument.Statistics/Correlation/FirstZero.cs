namespace Instrument.Statistics;

/// <summary>
/// The published estimators that sum the autocorrelation to its first transit through zero
/// (Warsza and Zięba 2012; Dorozhovets and Warsza), fed one lag after another.
/// </summary>
/// <param name="count">The number of readings, n.</param>
/// <param name="slots">The number of time slots that they span, holes included.</param>
/// <param name="sumOfSquares">Σd².</param>
internal sealed class FirstZero(long count, long slots, double sumOfSquares)
{
    // Lagged sums that are exactly zero come out of an FFT as rounding noise of either sign.
    private const double Zero = 1e-14;

    private double _weighted;
    private double _squares;
    private double _toQuarter;

    public long Cutoff { get; private set; }

    public double S => Math.Sqrt(sumOfSquares / (count - 1));

    public double NEff => count / (1 + (2 * _weighted));

    public double NuEff => (count / (1 + (2 * _squares))) - 1;

    public double Ka => Math.Sqrt(NEff * (count - 1) / (count * (NEff - 1)));

    public double Kb => Math.Sqrt((count - 1) / (NEff - 1));

    public double UA => Math.Sqrt(sumOfSquares / (count * (NEff - 1)));

    /// <summary>Takes r for the next lag, or for the next several; false once r is no longer positive.</summary>
    public bool Add(double r, long lags = 1) => r > Zero && AddAny(r, lags);

    /// <summary>The published values, without an interval.</summary>
    public Analysis Estimates() => new()
    {
        N = count,
        S = S,
        UNaive = S / Math.Sqrt(count),
        LagCutoff = Cutoff,
        NEff = NEff,
        NuEff = NuEff,
        Ka = Ka,
        Kb = Kb,
        SA = Ka * S,
        US = Ka * S / Math.Sqrt(2 * NuEff),
        UA = UA,
    };

    public Interval? Interval(double p) => StudentInterval("ftz", p, UA, NuEff);

    /// <summary>Dividing lag k by n − k cancels the weight 1 − k/n, and the sum stops at n/4.</summary>
    public Interval? DorozhovetsWarsza(double p)
    {
        double nEff = count / (1 + (2 * _toQuarter));
        return StudentInterval("dorozhovets-warsza", p, S / Math.Sqrt(nEff), nEff - 1);
    }

    /// <summary>
    /// The same formulas with a known autocorrelation in the estimate's place. Each fitted term costs one effective reading.
    /// </summary>
    public Interval? Known(KnownAcf acf, int fittedTerms, double p)
    {
        FirstZero known = new(count, slots, sumOfSquares);
        long last = Math.Min(acf.LastLag, slots - 1);
        while (known.Cutoff < last)
        {
            long lags = Math.Clamp(known.Cutoff / 10_000, 1, last - known.Cutoff);
            known.AddAny(acf.At(known.Cutoff + ((lags + 1) / 2)), lags);
        }

        double u = Math.Sqrt(sumOfSquares / (count * (known.NEff - 1 - fittedTerms)));
        return StudentInterval("known-acf", p, u, Math.Max(known.NuEff - fittedTerms, 1));
    }

    private static Interval? StudentInterval(string method, double p, double u, double nu)
    {
        if (!(double.IsFinite(u) && nu > 0))
        {
            return null;
        }

        double k = StudentDistribution.Factor(p, nu);
        return new(method, p, u, k, k * u, nu);
    }

    private bool AddAny(double r, long lags)
    {
        _weighted += lags * (1 - ((Cutoff + ((lags + 1) / 2.0)) / slots)) * r;
        _squares += lags * r * r;
        _toQuarter += Math.Clamp((slots / 4) - Cutoff, 0, lags) * r;
        Cutoff += lags;
        return true;
    }
}
