using MathNet.Numerics.Statistics;

namespace Instrument.Statistics;

/// <summary>Turns a stepped record into its settled levels.</summary>
public static class Plateaus
{
    private const int MinReadings = 3;
    private const int MaxDepth = 12;

    /// <summary>Finds the steps in the readings themselves. A record without any is one plateau.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="options">Null for the defaults.</param>
    public static IReadOnlyList<Plateau> Find(ReadOnlySpan<double> readings, AnalysisOptions? options = null) =>
        Analyze(readings, AnalysisOptions.Checked(options)).ConvertAll(part => part.Plateau);

    /// <summary>Takes the steps from a set point, so that even those that the readings do not show are kept apart.</summary>
    /// <param name="readings">In time order, NaN for a hole.</param>
    /// <param name="setPoints">One for each reading. NaN keeps the one before.</param>
    /// <param name="options">Null for the defaults.</param>
    public static IReadOnlyList<Plateau> AtSetPoints(
        ReadOnlySpan<double> readings, ReadOnlySpan<double> setPoints, AnalysisOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(setPoints.Length, readings.Length);
        options = AnalysisOptions.Checked(options);
        List<Plateau> plateaus = [];
        for (int from = Readings.ValidRange(setPoints).Start.Value, to = from; from < readings.Length; from = to)
        {
            while (to < readings.Length && (setPoints[to] == setPoints[from] || !Readings.IsValid(setPoints[to])))
            {
                to++;
            }

            // The readings may answer late, so the last level under a set point is the one that belongs to it.
            List<(Plateau Plateau, RecordAnalysis)> parts = [];
            Settle(readings, from + (from > 0 ? Guard(to - from) : 0), to, options, parts, 0);
            JoinEqual(readings, options, parts);
            if (parts.Count > 0)
            {
                plateaus.Add(parts[^1].Plateau with { SetPoint = setPoints[from] });
            }
        }

        return plateaus;
    }

    internal static List<(Plateau Plateau, RecordAnalysis Analysis)> Analyze(ReadOnlySpan<double> readings, AnalysisOptions options)
    {
        List<(Plateau, RecordAnalysis)> parts = [];
        Settle(readings, 0, readings.Length, options, parts, 0);
        JoinEqual(readings, options, parts);
        return parts;
    }

    /// <summary>Among many plateaus of correlated noise, some will seem to hold a step. Their halves give them away by agreeing.</summary>
    private static void JoinEqual(ReadOnlySpan<double> readings, AnalysisOptions options, List<(Plateau Plateau, RecordAnalysis)> parts)
    {
        for (int i = parts.Count - 1; i > 0; i--)
        {
            (Plateau a, Plateau b) = (parts[i - 1].Plateau, parts[i].Plateau);
            bool areAdjacent = b.From - a.To <= (b.To - a.From) / 5;
            if (areAdjacent && Math.Abs(b.Mean - a.Mean) <= 1.5 * (a.Interval?.HalfWidth + b.Interval?.HalfWidth))
            {
                RecordAnalysis both = new(readings[a.From..(b.To + 1)], options, RecordAnalysis.MaxSettlingRounds);
                parts[i - 1] = (Describe(both.Result, a.From, b.To + 1, b.Settled), both);
                parts.RemoveAt(i);
            }
        }
    }

    /// <summary>Settling too small to be seen still biases a mean, so the first readings after a step never count.</summary>
    private static int Guard(int length) => length < 8 ? 0 : Math.Max(length / 12, 1);

    private static void Settle(
        ReadOnlySpan<double> readings, int from, int to, AnalysisOptions options, List<(Plateau, RecordAnalysis)> parts, int depth)
    {
        (int offset, int length) = Readings.ValidRange(readings[from..to]).GetOffsetAndLength(to - from);
        (from, to) = (from + offset, from + offset + length);
        RecordAnalysis analysis = new(readings[from..to], options, RecordAnalysis.MaxSettlingRounds);
        if (analysis.Result.N < MinReadings)
        {
            return;
        }

        Transient? transient = analysis.Slow!.Transient;
        List<int> jumps = analysis.Slow.Record.Jumps;
        if (transient is null || depth == MaxDepth)
        {
            parts.Add((Describe(analysis.Result, from, to, transient is null), analysis));
        }
        else if (transient.IsStep || jumps.Count > 0)
        {
            int[] edges = [from, .. (jumps.Count > 0 ? jumps : [(int)transient.Time]).Select(jump => from + jump), to];
            for (int e = 1; e < edges.Length; e++)
            {
                int end = e < edges.Length - 1 ? BeforeTheEdge(readings, edges[e - 1], edges[e]) : to;
                Settle(readings, edges[e - 1] + (e > 1 ? Guard(end - edges[e - 1]) : 0), end, options, parts, depth + 1);
            }
        }
        else if (transient.SettledFrom <= length - Math.Max(length / 5, SettledAnalysis.MinReadings))
        {
            Settle(readings, from + (int)transient.SettledFrom, to, options, parts, depth + 1);
        }
        else
        {
            parts.Add(Unsettled(readings, from, to, transient, options));
        }
    }

    private static (Plateau, RecordAnalysis) Unsettled(
        ReadOnlySpan<double> readings, int from, int to, Transient warmUp, AnalysisOptions options)
    {
        int start = to - Math.Max((to - from) / 4, SettledAnalysis.MinReadings);
        RecordAnalysis analysis = new(readings[start..to], options, RecordAnalysis.MaxSettlingRounds);
        double left = Math.Abs(warmUp.Size) * Math.Exp(-(start - from) / warmUp.Time);
        Interval? interval = analysis.Result.Interval;
        Plateau plateau = Describe(analysis.Result, start, to, left <= interval?.HalfWidth);
        return (plateau with { Interval = interval?.WidenedTo(interval.HalfWidth + left) }, analysis);
    }

    private static Plateau Describe(Analysis result, int from, int to, bool isSettled) =>
        new(from, to - 1, result.N, result.Mean ?? double.NaN, result.Interval, isSettled);

    /// <summary>A slow edge is placed at its middle, so the readings before it may already be on their way.</summary>
    private static int BeforeTheEdge(ReadOnlySpan<double> readings, int from, int edge)
    {
        int middle = (from + edge) / 2;
        double[] late = Readings.Sample(readings[middle..edge], 255);
        if (late.Length < 4)
        {
            return edge;
        }

        double level = OrderStatistic.Median(late);
        double usual = late.Select(value => Math.Abs(value - level)).Median();
        int end = edge;
        while (end > middle + 2 && !(Math.Abs(readings[end - 1] - level) <= 3 * usual))
        {
            end--;
        }

        return end - ((end - from) / 50);
    }
}
