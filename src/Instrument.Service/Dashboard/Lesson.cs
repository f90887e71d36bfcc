using System.Numerics;
using Instrument.Service.Channels;
using Instrument.Statistics;

namespace Instrument.Service.Dashboard;

/// <summary>One short measurement: its mean less that of them all, and its half-width by s/√n and by us.</summary>
internal sealed record LessonPart(double Offset, double Naive, double Ours);

/// <summary>Why s/√n misleads, shown on a channel's own readings: cut into short measurements, whose intervals ought to agree.</summary>
internal sealed record Lesson(int Length, string Coverage, IReadOnlyList<LessonPart> Parts)
{
    private const int MostParts = 16;
    private const int Shortest = 128;
    private const int Longest = 16_384;

    public static Lesson Of(LiveChannel channel)
    {
        (Window window, AnalysisOptions options) = (channel.Readings.CopyWindow(), channel.Readings.Options);
        Span<double> slots = Holes.Prepare(window.Slots, out _);

        // A part must span two correlation times or more, or it cannot show its own correlation to any method.
        double least = Math.Max(slots.Length / MostParts, 2 * (channel.Result.N / channel.Result.NEff) ?? 0);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(least, Shortest, Longest));
        List<Analysis> parts = [];

        // Parts end at fixed slots, so that they move along as a whole and do not change with every reading.
        for (int end = slots.Length - (int)(window.End % length); end >= length && parts.Count < MostParts; end -= length)
        {
            parts.Insert(0, Analyzer.Analyze(slots[(end - length)..end], options));
        }

        parts.RemoveAll(part => part.Interval is null || part.UNaive is null);
        double level = parts.Average(part => part.Mean) ?? 0;
        double p = options.CoverageProbability;
        return new(length, Results.Notation.Percent(p), [.. parts.Select(part =>
            new LessonPart(part.Mean!.Value - level, StudentLaw.Factor(p, part.N - 1) * part.UNaive!.Value, part.Interval!.HalfWidth))]);
    }
}
