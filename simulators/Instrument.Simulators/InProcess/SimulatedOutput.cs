using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Instrument.Core.Time;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.InProcess;

/// <summary>The terminals of a simulated source: what they carried at each recent time, the same for every meter that looks.</summary>
internal sealed class SimulatedOutput
{
    private const int MaxChanges = 1024;
    private const int NoiseSamples = 1 << 14;

    // The devices of one stand share a clock, which therefore stands for their bench.
    private static readonly ConditionalWeakTable<StandClock, ConcurrentDictionary<string, SimulatedOutput>> Benches = [];

    private readonly Lock _lock = new();
    private readonly List<(double Time, double? Level)> _changes = [];
    private Signal? _error;
    private double[] _errors = [];
    private double _interval;
    private double _start;
    private long _generated;

    public bool HasSource { get; private set; }

    public static SimulatedOutput Named(string source, StandClock clock) => Benches.GetOrCreateValue(clock).GetOrAdd(source, _ => new());

    /// <summary>The error is what the source adds to its set point: an offset, noise or a drift.</summary>
    public void Connect(Signal? error, double interval, double now)
    {
        lock (_lock)
        {
            HasSource = true;
            _error = error;
            _errors = error is null ? [] : new double[NoiseSamples];
            _interval = interval;
            _start = now;
            _generated = 0;
        }
    }

    /// <summary>From now on the terminals carry this level; null switches them off.</summary>
    public void Change(double? level, StandClock clock)
    {
        lock (_lock)
        {
            _changes.Add((clock.Now, level));
            _changes.RemoveRange(0, Math.Max(0, _changes.Count - MaxChanges));
        }
    }

    public double At(double time)
    {
        lock (_lock)
        {
            int last = _changes.Count - 1;
            while (last >= 0 && _changes[last].Time > time)
            {
                last--;
            }

            return last >= 0 && _changes[last].Level is { } level ? level + ErrorAt(time) : 0;
        }
    }

    private double ErrorAt(double time)
    {
        if (_error is null)
        {
            return 0;
        }

        long index = Math.Max(0, (long)((time - _start) / _interval));
        for (; _generated <= index; _generated++)
        {
            _errors[_generated % NoiseSamples] = _error.Next();
        }

        return _errors[Math.Max(index, _generated - NoiseSamples) % NoiseSamples];
    }
}
