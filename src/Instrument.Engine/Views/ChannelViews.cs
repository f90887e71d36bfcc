using Instrument.Core.Readings;
using Instrument.Statistics;

namespace Instrument.Engine.Views;

/// <summary>
/// The window and the run of one channel, from one beginning of a run to the next. The loop feeds them, which takes no longer than
/// a copy; any thread may take copies to analyse.
/// </summary>
internal sealed class ChannelViews
{
    // A rate that is measured needs some readings before it can be told from the rate of an earlier run.
    private const int ReadingsToJudgeRate = 100;
    private const int MaxHeld = 1 << 16;

    private readonly RingBuffer _window;
    private readonly RunQueue _run;
    private readonly Func<double?, AnalysisOptions> _options;
    private volatile Head _head = new(0, null, null);
    private RunView? _earlier;
    private List<ReadingBlock> _held = [];
    private int _heldReadings;

    /// <param name="window">Its length in slots.</param>
    /// <param name="zero">What is subtracted from every reading.</param>
    /// <param name="options">The analysis options for a sample interval.</param>
    /// <param name="earlier">A run to go on with, if the readings turn out to come at its rate.</param>
    public ChannelViews(int window, double zero, Func<double?, AnalysisOptions> options, RunView? earlier = null)
    {
        (_options, _earlier, _window) = (options, earlier, new RingBuffer(window));

        // A run is as long as the past that a noise is learned from, and shows its own.
        _run = new RunQueue(interval => options(interval) with { Noise = null }, zero);
        _run.Replace(earlier);
    }

    /// <summary>Goes up with every reading and hole: the same number means the same results.</summary>
    public long Revision => _window.Written;

    public bool WindowIsFull => _window.Written >= _window.Length;

    /// <summary>When the window's very first reading was taken.</summary>
    public DateTimeOffset? First { get; private set; }

    /// <param name="net">The readings less the zero.</param>
    /// <param name="raw">The same as they came.</param>
    /// <param name="intervalIsNominal">Their interval is stated, not measured.</param>
    /// <returns>What became of the earlier run, when that is decided.</returns>
    public Resumption? Add(ReadingBlock net, ReadingBlock raw, bool intervalIsNominal)
    {
        First ??= net.Start.Time;
        _window.Skip(_head.Next?.SlotsUntil(net.Start) ?? 0);
        _window.Write(net.Values.Span);
        _head = new(_window.Written, net.Start.After(net.Count), net.Start.After(net.Count - 1).Time);
        if (_earlier is null)
        {
            AddToRun(raw);
            return null;
        }

        _held.Add(raw.Copy());
        _heldReadings += raw.Count;
        return Resume(_earlier, raw.Start.Interval, intervalIsNominal);
    }

    public WindowSlots CopyWindow()
    {
        Head head = _head;
        double[] slots = _window.Latest(0, out long end);
        double? interval = head.Next?.Interval;
        return new(slots, head.Newest?.AddSeconds((end - head.End) * (interval ?? 0)), _options(interval)) { End = end };
    }

    public RunView CopyRun() => _run.Copy();

    /// <summary>Lets the run take the readings that wait for it, on the caller's thread.</summary>
    public void CatchUp() => _run.CatchUp();

    private void AddToRun(ReadingBlock raw)
    {
        _run.Add(raw.Start, raw.Values.Span);
        if (_run.IsFull)
        {
            _run.CatchUp();
        }
    }

    private Resumption? Resume(RunView earlier, double? interval, bool intervalIsNominal)
    {
        double? before = earlier.Next?.Interval;
        bool fits = before is null || (interval is not null && !RunBegan.RatesDiffer(before, interval));
        bool isSure = intervalIsNominal || _heldReadings >= (interval is null ? MaxHeld : ReadingsToJudgeRate);
        if (!fits && !isSure)
        {
            return null;
        }

        Resumption resumption = new(fits, fits ? earlier.HolesBefore(_held[0].Start) : 0);
        if (!fits)
        {
            _run.Replace(null);
        }

        _held.ForEach(AddToRun);
        (_earlier, _held) = (null, []);
        return resumption;
    }

    private sealed record Head(long End, SlotPosition? Next, DateTimeOffset? Newest);
}

/// <param name="GoesOn">False if the rate is another, so that a new run has begun.</param>
/// <param name="Holes">The slots that passed while nothing was read.</param>
internal sealed record Resumption(bool GoesOn, long Holes);
