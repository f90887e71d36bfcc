using System.Buffers;
using System.Collections.Concurrent;
using Instrument.Core.Readings;
using Instrument.Statistics;

namespace Instrument.Engine.Views;

/// <summary>
/// A run with the readings that it has yet to take. Its statistics are left to whichever thread wants a result,
/// so that the thread which feeds the recording does not wait for them.
/// </summary>
/// <param name="options">The analysis options for a sample interval.</param>
/// <param name="zero">What is subtracted from every reading.</param>
internal sealed class RunQueue(Func<double?, AnalysisOptions> options, double zero)
{
    private const int MaxWaiting = 1 << 15;

    // Short blocks count for more than their readings, so that their number is bounded too.
    private const int CostPerBlock = 16;

    private readonly Lock _gate = new();
    private readonly ConcurrentQueue<(SlotPosition Position, double[] Readings, int Count)> _waiting = new();
    private RunView? _run;
    private int _cost;

    /// <summary>Nobody has asked for a while, and the feeder must <see cref="CatchUp"/> itself.</summary>
    public bool IsFull => Volatile.Read(ref _cost) > MaxWaiting;

    // Made when first needed: a channel that only a fresh measurement looks at never has one.
    private RunView Run => _run ??= new(options(null)) { Zero = zero };

    public void Add(SlotPosition start, ReadOnlySpan<double> readings)
    {
        double[] copy = ArrayPool<double>.Shared.Rent(readings.Length);
        readings.CopyTo(copy);
        Interlocked.Add(ref _cost, readings.Length + CostPerBlock);
        _waiting.Enqueue((start, copy, readings.Length));
    }

    public void CatchUp()
    {
        lock (_gate)
        {
            for (int left = _waiting.Count; left > 0
                && _waiting.TryDequeue(out (SlotPosition Position, double[] Readings, int Count) next); left--)
            {
                if (next.Position.Interval is not null)
                {
                    Run.Use(options(next.Position.Interval));
                }

                Run.Add(next.Position, next.Readings.AsSpan(0, next.Count));
                Interlocked.Add(ref _cost, -(next.Count + CostPerBlock));
                ArrayPool<double>.Shared.Return(next.Readings);
            }
        }
    }

    /// <summary>Goes on with another run, or a new one, and forgets what was waiting. Not while <see cref="Add"/> is called.</summary>
    public void Replace(RunView? run)
    {
        lock (_gate)
        {
            _waiting.Clear();
            (_run, _cost) = (run, 0);
        }
    }

    /// <summary>A copy with every reading so far.</summary>
    public RunView Copy()
    {
        lock (_gate)
        {
            CatchUp();
            return Run.Clone();
        }
    }
}
