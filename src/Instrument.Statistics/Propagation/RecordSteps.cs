namespace Instrument.Statistics;

/// <summary>The usual calculations on a record. A point that would need a hole's reading is NaN.</summary>
public static class RecordSteps
{
    /// <summary>The mean of every run of so many readings; there are length − 1 fewer points than readings.</summary>
    public static double[] MovingAverage(double[] record, int length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, record.Length + 1);
        double[] means = new double[record.Length - length + 1];
        double origin = Array.Find(record, double.IsFinite);
        double sum = 0;
        int holes = 0;
        for (int i = 0; i < record.Length; i++)
        {
            bool isEntering = double.IsFinite(record[i]);
            sum += isEntering ? record[i] - origin : 0;
            holes += isEntering ? 0 : 1;
            if (i - length + 1 is >= 0 and var first)
            {
                means[first] = holes > 0 ? double.NaN : origin + (sum / length);
                bool isLeaving = double.IsFinite(record[first]);
                sum -= isLeaving ? record[first] - origin : 0;
                holes -= isLeaving ? 0 : 1;
            }
        }

        return means;
    }

    /// <summary>The root mean square of every run of so many readings.</summary>
    public static double[] MovingRms(double[] record, int length) =>
        Array.ConvertAll(
            MovingAverage(Array.ConvertAll(record, reading => reading * reading), length), square => Math.Sqrt(Math.Max(0, square)));

    /// <summary>The mean of the readings that there are.</summary>
    public static double Mean(double[] record)
    {
        double origin = Array.Find(record, double.IsFinite);
        double sum = 0;
        int count = 0;
        foreach (double reading in record)
        {
            if (!double.IsNaN(reading))
            {
                sum += reading - origin;
                count++;
            }
        }

        return origin + (sum / count);
    }

    /// <summary>The root mean square of the readings that there are.</summary>
    public static double Rms(double[] record) => Math.Sqrt(Mean(Array.ConvertAll(record, reading => reading * reading)));

    /// <summary>A first-order filter, in place. It starts from the first reading, and again after each hole.</summary>
    /// <param name="record">The readings.</param>
    /// <param name="cutoff">In cycles per reading.</param>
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
        double[] slopes = new double[Math.Max(record.Length - 1, 0)];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = (record[i + 1] - record[i]) / interval;
        }

        return slopes;
    }
}
