namespace Instrument.Statistics;

/// <summary>
/// A record split into its regular part, its outliers and the noise that is left. The raw readings are not kept or altered.
/// </summary>
internal sealed class CleanedRecord
{
    private bool _hasResiduals;

    /// <param name="readings">With at least one valid reading.</param>
    public CleanedRecord(ReadOnlySpan<double> readings)
    {
        Model = new SignalModel(readings.Length, OrderStatistic.Median(Readings.Sample(readings, 255)));
        Residual = GC.AllocateUninitializedArray<double>(readings.Length);
        Used = new bool[readings.Length];
        bool hasHoles = double.IsNaN(Readings.Extremes(readings).Low);
        Used.AsSpan().Fill(true);
        for (int i = 0; hasHoles && i < readings.Length; i++)
        {
            Used[i] = Readings.IsValid(readings[i]);
        }

        Present = Used.AsSpan().Count(true);
    }

    public SignalModel Model { get; }

    /// <summary>The noise, with zero in holes and for outliers.</summary>
    public double[] Residual { get; }

    public bool[] Used { get; }

    /// <summary>The number of valid readings, outliers included.</summary>
    public int Present { get; }

    public int Count => Present - Outliers.Count;

    public int Slots => Used.Length;

    public List<int> Outliers { get; private set; } = [];

    /// <summary>The slots at which the level jumps so plainly that no fit is needed to see it.</summary>
    public List<int> Jumps { get; set; } = [];

    public double? OutlierLimit { get; private set; }

    /// <summary>Fits the model to the readings in use.</summary>
    public void Refit(ReadOnlySpan<double> readings)
    {
        Model.Fit(readings, Used);
        Model.Residuals(readings, Residual);
        FillUnused(0);
        _hasResiduals = true;
    }

    /// <summary>Judges every reading afresh against the present model; true if the verdicts changed, so that a refit is due.</summary>
    public bool Screen(ReadOnlySpan<double> readings, double sigmas, double minSigma, long? totalCount)
    {
        if (!_hasResiduals)
        {
            Model.Residuals(readings, Residual);
        }

        List<int> earlier = Outliers;
        foreach (int i in earlier)
        {
            Used[i] = true;
            Residual[i] = readings[i] - Model.Origin - Model.Trend(i) - Model.TonesAt(i);
        }

        FillUnused(double.NaN);
        (double centre, double limit) = OutlierScreen.Limit(Residual, sigmas, minSigma, totalCount);
        Outliers = OutlierScreen.Find(Residual, centre, limit, Present);
        OutlierLimit = limit;
        Outliers.ForEach(i => Used[i] = false);
        FillUnused(0);
        return !earlier.SequenceEqual(Outliers);
    }

    /// <summary>
    /// The fitted level, averaged over the slots that had a reading: where an outlier fell does not move the mean of a drifting record.
    /// </summary>
    public double Mean()
    {
        if (Model.Degree == 0 || Present == Slots)
        {
            return Model.Origin + Model.MeanTrend;
        }

        double sum = Outliers.Sum(i => Model.Trend(i));
        for (int i = 0; i < Slots; i++)
        {
            sum += Used[i] ? Model.Trend(i) : 0;
        }

        return Model.Origin + (sum / Present);
    }

    /// <summary>The highest reading in use less the lowest.</summary>
    public double Range(ReadOnlySpan<double> readings)
    {
        double low = double.MaxValue;
        double high = double.MinValue;
        foreach (Range run in ((ReadOnlySpan<bool>)Used).Split(false))
        {
            (double min, double max) = readings[run].IsEmpty ? (low, high) : Readings.Extremes(readings[run]);
            low = Math.Min(low, min);
            high = Math.Max(high, max);
        }

        return high - low;
    }

    private void FillUnused(double value)
    {
        for (int i = 0; Used.AsSpan(i).IndexOf(false) is >= 0 and int next; i++)
        {
            i += next;
            Residual[i] = value;
        }
    }
}
