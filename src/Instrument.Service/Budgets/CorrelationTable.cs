using Instrument.Service.Channels;
using Instrument.Service.Records;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Budgets;

/// <summary>The correlation of the type A errors of channels' means, pair by pair over the time that both cover.</summary>
/// <param name="Channels">The names of the rows and columns.</param>
/// <param name="R">Null where a channel does not vary, or the two share too few readings.</param>
/// <param name="NoiseLimit">What chance alone stays within 95 % of the time.</param>
internal sealed record CorrelationTable(IReadOnlyList<string> Channels, IReadOnlyList<IReadOnlyList<double?>> R, IReadOnlyList<IReadOnlyList<double?>> NoiseLimit)
{
    public const int MostChannels = 64;

    private const int FewestShared = 5;

    /// <summary>Of the channels' windows.</summary>
    public static CorrelationTable Of(IEnumerable<LiveChannel> channels) => Of(
        [.. channels.Take(MostChannels).Select(channel => (channel.Name, Window: channel.Readings.CopyWindow(), channel.Readings.Options)).ToList().Select(copy =>
            Cleaned.Of(copy.Name, Holes.Prepare(copy.Window.Slots, out _), copy.Options, (copy.Window.Newest - DateTimeOffset.UnixEpoch)?.TotalSeconds))]);

    /// <summary>Channels without a time are taken to begin together.</summary>
    public static CorrelationTable Of(IEnumerable<StoredChannel> channels, AnalysisSettings settings) => Of(
        [.. channels.Take(MostChannels).Select(channel => Cleaned.Of(
            channel.Name, channel.Readings.Span, channel.Options(settings) with { SampleInterval = channel.Interval ?? 1 },
            ((channel.Start - DateTime.UnixEpoch)?.TotalSeconds ?? 0) + ((channel.Readings.Length - 1) * (channel.Interval ?? 1))))]);

    private static CorrelationTable Of(Cleaned[] records)
    {
        (double? R, double? Limit)[][] lower = [.. records.Select((one, i) => records.Take(i).Select(other => Between(one, other)).Append((1, 0)).ToArray())];
        IReadOnlyList<double?>[] Square(Func<(double? R, double? Limit), double?> part) =>
            [.. records.Select((_, i) => records.Select((_, j) => part(lower[Math.Max(i, j)][Math.Min(i, j)])).ToArray())];
        return new([.. records.Select(record => record.Name)], Square(pair => pair.R), Square(pair => pair.Limit));
    }

    private static (double? R, double? Limit) Between(Cleaned one, Cleaned other)
    {
        // On the faster clock, so that no reading is passed over.
        (Cleaned fast, Cleaned slow) = one.Interval <= other.Interval ? (one, other) : (other, one);
        (List<double> own, List<double> nearest) = (new(fast.Readings.Length), new(fast.Readings.Length));
        for (int i = 0; i < fast.Readings.Length; i++)
        {
            double place = slow.Readings.Length - 1 - Math.Round((slow.End - fast.End + ((fast.Readings.Length - 1 - i) * fast.Interval)) / slow.Interval);
            if (place >= 0 && place < slow.Readings.Length)
            {
                own.Add(fast.Readings[i]);
                nearest.Add(slow.Readings[(int)place]);
            }
        }

        if (own.Count * fast.Interval / slow.Interval is not > FewestShared - 0.5)
        {
            return default;
        }

        int span = (int)Math.Min(Math.Max(fast.Span, slow.Span * slow.Interval / fast.Interval), Math.Max(1, own.Count / 10));
        double? r = MeanCorrelation.Between([.. own], [.. nearest], span);

        // Moving sums repeat each other, and slow noise repeats itself: the rarer of the two sets how many count.
        double independent = own.Count / (((2.0 * span * span) + 1) / (3 * span) + Math.Min(fast.Width - 1, (slow.Width * slow.Interval / fast.Interval) - 1));
        return (r, r is null ? null : Math.Tanh(1.96 / Math.Sqrt(Math.Max(independent - 3, 0.1))));
    }

    private sealed record Cleaned(string Name, double[] Readings, double Interval, double End, int Span, double Width)
    {
        public static Cleaned Of(string name, ReadOnlySpan<double> readings, AnalysisOptions options, double? end)
        {
            Inspection seen = Analyzer.Inspect(readings, options);
            return new(name, [.. seen.Cleaned], options.SampleInterval ?? double.NaN, end ?? double.NaN, MeanCorrelation.Span(seen.Analysis), (seen.Analysis.N / seen.Analysis.NEff) ?? 1);
        }
    }
}
