using System.Reactive.Disposables;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Views;
using Instrument.Metrology.Formulas;

namespace Instrument.Engine.Derived;

/// <summary>Works a formula out for each set of its inputs' readings, and feeds the results to a channel.</summary>
internal sealed class DerivedFeed : IDisposable
{
    private const int Batch = 1024;
    private const double MinWaitSeconds = 5;

    private readonly Formula _formula;
    private readonly LiveChannel _output;
    private readonly InputQueue _clock;
    private readonly (InputQueue Queue, double[] Values)[] _inputs;
    private readonly double[][] _arguments;
    private readonly double[] _results = new double[Batch];
    private readonly CompositeDisposable _taps;
    private (TimedReading First, TimedReading Last, int Count) _batch;

    public DerivedFeed(DerivedPlan definition, IReadOnlyList<LiveChannel> inputs, LiveChannel output)
    {
        (_formula, _output) = (definition.Errors.Parsed!, output);
        _inputs = [.. inputs.Select(_ => (new InputQueue(), new double[Batch]))];
        (InputQueue Queue, double[] Values) Named(string name) => _inputs[inputs.Index().First(input => input.Item.Name == name).Index];
        _arguments = [.. _formula.Names.Select(name => definition.Errors.Constants.FirstOrDefault(constant => constant.Name == name) is { } constant
            ? Enumerable.Repeat(constant.Value, Batch).ToArray()
            : Named(name).Values)];
        _clock = Named(definition.Clock).Queue;
        _taps = new CompositeDisposable(inputs.Zip(_inputs, (channel, input) => channel.Readings.Subscribe(input.Queue.Add)));
    }

    /// <summary>Why the formula last had no value for valid readings, and the channel's views and their revision at the time.</summary>
    public (string Why, ChannelViews Views, long Revision)? Failure { get; private set; }

    /// <summary>How long a reading waits for its partners, in seconds.</summary>
    public double WaitSeconds => Math.Max(MinWaitSeconds, 3 * _inputs.Max(input => input.Queue.Interval ?? 0));

    /// <param name="last">No more readings will come, so none waits.</param>
    public void Pump(bool last)
    {
        long overdue = last ? long.MaxValue : _clock.Newest - (long)(WaitSeconds * TimeSpan.TicksPerSecond);
        while (_clock.TryPeek(out TimedReading reading))
        {
            if (_batch.Count == Batch
                || (_batch.Count > 0 && (reading.SequenceId, reading.Slot) != (_batch.Last.SequenceId, _batch.Last.Slot + 1)))
            {
                Deliver();
            }

            if (!TryPair(reading, isFinal: reading.Ticks < overdue))
            {
                break;
            }

            _batch = (_batch.Count == 0 ? reading : _batch.First, reading, _batch.Count + 1);
            _clock.Pass();
        }

        Deliver();
        _clock.Gaps.ForEach(_output.Add);
        Array.ForEach(_inputs, input => input.Queue.Gaps.Clear());
    }

    public void Dispose() => _taps.Dispose();

    private bool TryPair(TimedReading reading, bool isFinal)
    {
        bool isWhole = true;
        foreach ((InputQueue queue, double[] values) in _inputs)
        {
            isWhole &= queue.TryPair(reading, isFinal, out values[_batch.Count]);
        }

        return isWhole;
    }

    private void Deliver()
    {
        (TimedReading first, TimedReading last, int count) = _batch;
        if (count == 0)
        {
            return;
        }

        Span<double> results = _results.AsSpan(0, count);
        _formula.Evaluate(_arguments, results);
        int failed = -1;
        for (int i = 0; i < count; i++)
        {
            if (!double.IsFinite(results[i]))
            {
                double? hole = HoleAmongInputs(i);
                (results[i], failed) = (hole ?? double.NaN, hole is null ? i : failed);
            }
        }

        double? spacing = count > 1 ? (double)(last.Ticks - first.Ticks) / (count - 1) / TimeSpan.TicksPerSecond : null;
        SlotPosition start = new(first.SequenceId, first.Slot, new(first.Ticks, TimeSpan.Zero), _clock.Interval) { Spacing = spacing };
        _output.Add(new ReadingBlock(start, _results.AsMemory(0, count)));
        if (failed >= 0)
        {
            Failure = (_formula.Failure([.. _arguments.Select(values => values[failed])])!, _output.Views, _output.Views.Revision);
        }

        _batch = default;
    }

    /// <summary>NaN if an input is missing, else +∞ if one is an overload; null if all are valid, and the formula is at fault.</summary>
    private double? HoleAmongInputs(int set)
    {
        double? hole = null;
        foreach ((_, double[] values) in _inputs)
        {
            hole = double.IsFinite(values[set]) || hole is double.NaN ? hole : values[set];
        }

        return hole;
    }
}
