using System.Reactive.Disposables;
using Instrument.Core.Readings;
using Instrument.Service.Channels;
using Instrument.Service.Formulas;

namespace Instrument.Service.Derived;

/// <summary>Works a formula out for each set of its inputs' readings, and feeds the results to a channel. The stand calls it under one lock.</summary>
internal sealed class DerivedFeed : IDisposable
{
    private const int Batch = 1024;
    private const double LeastPatience = 5;

    private readonly Formula _formula;
    private readonly Channel _output;
    private readonly InputQueue _clock;
    private readonly (InputQueue Queue, double[] Values)[] _inputs;
    private readonly double[][] _arguments;
    private readonly double[] _results = new double[Batch];
    private readonly CompositeDisposable _taps;
    private (Placed First, Placed Last, int Count) _batch;

    public DerivedFeed(DerivedDefinition definition, IReadOnlyList<Channel> inputs, Channel output)
    {
        (_formula, _output) = (definition.Errors.Parsed!, output);
        _inputs = [.. inputs.Select(_ => (new InputQueue(), new double[Batch]))];
        (InputQueue Queue, double[] Values) Named(string name) => _inputs[inputs.Index().First(input => input.Item.Name == name).Index];
        _arguments = [.. _formula.Names.Select(name => definition.Errors.Constants.FirstOrDefault(constant => constant.Name == name) is { } constant
            ? Enumerable.Repeat(constant.Value, Batch).ToArray()
            : Named(name).Values)];
        _clock = Named(definition.Clock).Queue;
        _taps = new CompositeDisposable(inputs.Zip(_inputs, (channel, input) => channel.Tap(input.Queue)));
    }

    /// <summary>Why the formula last had no value for valid readings, and the channel's revision and resets at the time.</summary>
    public (string Why, long Revision, int Resets)? Failure { get; private set; }

    /// <summary>How long a reading waits for its partners, in seconds.</summary>
    public double Patience => Math.Max(LeastPatience, 3 * _inputs.Max(input => input.Queue.Interval ?? 0));

    /// <param name="last">No more readings will come, so none waits.</param>
    public void Pump(bool last)
    {
        long overdue = last ? long.MaxValue : _clock.Newest - (long)(Patience * TimeSpan.TicksPerSecond);
        while (_clock.TryPeek(out Placed reading))
        {
            if (_batch.Count == Batch || (_batch.Count > 0 && (reading.SequenceId, reading.Slot) != (_batch.Last.SequenceId, _batch.Last.Slot + 1)))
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
        if (_clock.Lost > 0)
        {
            _output.Lose(_clock.Lost);
            _clock.Lost = 0;
        }
    }

    public void Dispose() => _taps.Dispose();

    private bool TryPair(Placed reading, bool isFinal)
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
        (Placed first, Placed last, int count) = _batch;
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
        _output.Add(new SlotPosition(first.SequenceId, first.Slot, new DateTimeOffset(first.Ticks, TimeSpan.Zero), _clock.Interval) { Spacing = spacing }, results);
        Failure = failed < 0 ? Failure : (_formula.Failure([.. _arguments.Select(values => values[failed])])!, _output.Revision, _output.Resets);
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
