using Instrument.Core.Readings;
using Instrument.Engine.Views;
using Instrument.Metrology.Settings;
using Instrument.Statistics;

namespace Instrument.Engine.Learning;

/// <summary>
/// A channel's latest readings across its runs, and the noise learned from them. The loop feeds it; the analysis thread learns.
/// </summary>
internal sealed class ChannelNoise(AnalysisSettings settings, string? unit)
{
    public const int Capacity = 1 << 15;

    // The level may have moved in a longer gap.
    private const int MaxHoles = 10;
    private const double RestSeconds = 30;

    private readonly RingBuffer _past = new(Capacity);
    private volatile long[] _starts = [0];
    private volatile LearnedNoise? _learned;
    private SlotPosition? _next;
    private double _interval = double.NaN;
    private (long Written, double At) _last;

    /// <summary>Null until there are enough readings.</summary>
    public LearnedNoise? Learned => _learned;

    /// <summary>Takes stretches from before the stand started, and learns from them at once.</summary>
    public void Seed(IEnumerable<ReadOnlyMemory<double>> stretches, double? interval, double now)
    {
        foreach (ReadOnlyMemory<double> stretch in stretches)
        {
            _past.Write(stretch.Span);
            Cut();
        }

        _interval = interval ?? double.NaN;
        Renew(now);
    }

    /// <param name="block">Before any null.</param>
    public void Add(ReadingBlock block)
    {
        long holes = _next?.SlotsUntil(block.Start) ?? 0;
        if (holes > MaxHoles)
        {
            Cut();
        }

        _past.Skip(holes > MaxHoles ? 0 : holes);
        _past.Write(block.Values.Span);
        (_next, _interval) = (block.Start.After(block.Count), block.Start.Interval ?? _interval);
    }

    /// <summary>What follows may be at another level.</summary>
    public void Cut()
    {
        long now = _past.Written;
        (_starts, _next) = ([.. _starts.Where(start => start > now - Capacity && start < now), now], null);
    }

    /// <summary>Learns anew once the past has grown by a quarter.</summary>
    public void Renew(double now)
    {
        long fresh = _past.Written - _last.Written;
        bool isResting = _last.Written >= Capacity && now - _last.At < RestSeconds;
        if (isResting || fresh < Math.Max(LearnedNoise.MinReadings / 4, Math.Min(_last.Written, Capacity) / 4))
        {
            return;
        }

        double[] past = _past.Latest(0, out long end);
        int[] edges = [.. _starts.Select(start => (int)Math.Clamp(start - end + past.Length, 0, past.Length)).Prepend(0).Append(past.Length)
            .Distinct()];
        _last = (end, now);
        AnalysisOptions options = settings.For(double.IsNaN(_interval) ? null : _interval, unit);
        _learned = LearnedNoise.FromStretches(edges.Zip(edges.Skip(1), (from, to) => past[from..to]), "this channel's past", options);
    }
}
