namespace Instrument.Statistics;

/// <summary>The points that a fit uses, closed up over the holes.</summary>
internal sealed class FitPoints
{
    private readonly int _slots;

    private FitPoints(int slots, int[] indices, double[] y, double[][] x, int outliers) =>
        (_slots, Indices, Y, X, Outliers) = (slots, indices, y, x, outliers);

    /// <summary>Each point's place among those given.</summary>
    public int[] Indices { get; }

    public double[] Y { get; }

    /// <summary>For each regressor, its values.</summary>
    public double[][] X { get; }

    public int Outliers { get; }

    public int Count => Y.Length;

    public static FitPoints Of(ReadOnlySpan<double> y, IReadOnlyList<Regressor> regressors)
    {
        double[][] x = [.. regressors.Select(regressor => regressor.Values as double[] ?? [.. regressor.Values])];
        List<int> kept = new(y.Length);
        for (int i = 0; i < y.Length; i++)
        {
            bool isValid = Readings.IsValid(y[i]);
            foreach (double[] values in x)
            {
                isValid &= Readings.IsValid(values[i]);
            }

            if (isValid)
            {
                kept.Add(i);
            }
        }

        int[] indices = [.. kept];
        return new(y.Length, indices, Pick(y, indices), Array.ConvertAll(x, values => Pick(values, indices)), 0);
    }

    /// <param name="outliers">Places among these points, in order.</param>
    public FitPoints Without(List<int> outliers)
    {
        int[] kept = new int[Count - outliers.Count];
        for (int i = 0, next = 0; i < Count; i++)
        {
            if (next < outliers.Count && outliers[next] == i)
            {
                next++;
                continue;
            }

            kept[i - next] = i;
        }

        return new(_slots, Array.ConvertAll(kept, i => Indices[i]), Pick(Y, kept), Array.ConvertAll(X, x => Pick(x, kept)),
            Outliers + outliers.Count);
    }

    /// <summary>One value for each point given, NaN for those left out.</summary>
    public double[] Spread(double[] values)
    {
        double[] all = new double[_slots];
        Array.Fill(all, double.NaN);
        for (int i = 0; i < Count; i++)
        {
            all[Indices[i]] = values[i];
        }

        return all;
    }

    private static double[] Pick(ReadOnlySpan<double> values, int[] indices)
    {
        double[] picked = GC.AllocateUninitializedArray<double>(indices.Length);
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[indices[i]];
        }

        return picked;
    }
}
