using System.Numerics;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Views;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Server.Dashboard;

/// <summary>One short measurement: its mean less that of them all, and its half-width by s/√n and by us.</summary>
internal sealed record DemoPart(double Offset, double Naive, double Ours);

/// <summary>Why s/√n misleads, shown on a channel's own readings: cut into short measurements, whose intervals ought to agree.</summary>
internal sealed record NaiveIntervalDemo(int Length, string Coverage, IReadOnlyList<DemoPart> Parts)
{
    private const int MaxParts = 16;
    private const int Shortest = 128;
    private const int Longest = 16_384;

    public static NaiveIntervalDemo Of(ChannelSnapshot channel)
    {
        (WindowSlots window, AnalysisOptions options) = (channel.Slots, channel.Slots.Options);
        Span<double> slots = window.Prepare(out _).Span;

        // A part must span two correlation times or more, or it cannot show its own correlation to any method.
        double least = Math.Max(slots.Length / MaxParts, 2 * (channel.Window.N / channel.Window.TypeA.NEff) ?? 0);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(least, Shortest, Longest));
        List<Analysis> parts = [];

        // Parts end at fixed slots, so that they move along as a whole and do not change with every reading.
        for (int end = slots.Length - (int)(window.End % length); end >= length && parts.Count < MaxParts; end -= length)
        {
            parts.Insert(0, Analyzer.Analyze(slots[(end - length)..end], options));
        }

        parts.RemoveAll(part => part.Interval is null || part.UNaive is null);
        double level = parts.Average(part => part.Mean) ?? 0;
        double p = options.CoverageProbability;
        return new(length, Notation.Percent(p), [.. parts.Select(part =>
            new DemoPart(part.Mean!.Value - level, CoverageFactor.Student(p, part.N - 1) * part.UNaive!.Value, part.Interval!.HalfWidth))]);
    }
}
