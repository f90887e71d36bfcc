namespace Instrument.Statistics;

/// <summary>The usual calculations on a record. A point that would need a hole's reading is NaN.</summary>
internal static class RecordSteps
{
    /// <summary>The mean of every run of so many readings; there are length − 1 fewer points than readings.</summary>
    public static double[] MovingAverage(double[] record, int length)
    {
        double[] means = new double[record.Length - length + 1];
        (double origin, double sum, int holes) = (Array.Find(record, double.IsFinite), 0, 0);
        for (int i = 0; i < record.Length; i++)
        {
            (sum, holes) = double.IsFinite(record[i]) ? (sum + (record[i] - origin), holes) : (sum, holes + 1);
            if (i - length + 1 is >= 0 and var first)
            {
                means[first] = holes > 0 ? double.NaN : origin + (sum / length);
                (sum, holes) = double.IsFinite(record[first]) ? (sum - (record[first] - origin), holes) : (sum, holes - 1);
            }
        }

        return means;
    }

    public static double[] MovingRms(double[] record, int length) =>
        Array.ConvertAll(MovingAverage(Array.ConvertAll(record, reading => reading * reading), length), square => Math.Sqrt(Math.Max(0, square)));

    /// <summary>Of the readings that there are.</summary>
    public static double Mean(double[] record)
    {
        (double origin, double sum, int count) = (Array.Find(record, double.IsFinite), 0, 0);
        foreach (double reading in record)
        {
            (sum, count) = double.IsNaN(reading) ? (sum, count) : (sum + (reading - origin), count + 1);
        }

        return origin + (sum / count);
    }

    public static double Rms(double[] record) => Math.Sqrt(Mean(Array.ConvertAll(record, reading => reading * reading)));

    /// <summary>A first-order filter, in place. It starts from the first reading, and again after each hole.</summary>
    /// <param name="record">The readings.</param>
    /// <param name="cutoff">In cycles a reading.</param>
    public static double[] LowPass(double[] record, double cutoff)
    {
        double weight = 1 - Math.Exp(-2 * Math.PI * cutoff);
        for (int i = 1; i < record.Length; i++)
        {
            record[i] = double.IsFinite(record[i - 1]) ? record[i - 1] + (weight * (record[i] - record[i - 1])) : record[i];
        }

        return record;
    }

    /// <summary>The running integral by the trapezoid rule, from 0 at the first reading.</summary>
    public static double[] Integral(double[] record, double interval)
    {
        double[] sums = new double[record.Length];
        for (int i = 1; i < record.Length; i++)
        {
            sums[i] = sums[i - 1] + (interval * (record[i - 1] + record[i]) / 2);
        }

        return sums;
    }

    /// <summary>The slope between each reading and the next.</summary>
    public static double[] Derivative(double[] record, double interval)
    {
        double[] slopes = new double[record.Length - 1];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = (record[i + 1] - record[i]) / interval;
        }

        return slopes;
    }
}
