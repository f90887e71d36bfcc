using Instrument.Core;
using Instrument.Metrology.Goals;

namespace Instrument.Server.Measuring;

/// <summary>So many measurements are going on that another has no place.</summary>
internal sealed class TooManyMeasurementsException()
    : Exception($"{MeasurementGate.MaxAtOnce} measurements are already going on. Wait for one to end.");

/// <summary>Bounds the fresh measurements that clients ask for, in number and in time, whichever way they ask.</summary>
public sealed class MeasurementGate
{
    public const int MaxAtOnce = 16;
    public const double MaxSeconds = 3600;
    public const double DefaultMaxSeconds = 60;

    private int _running;

    public async Task<T> RunAsync<T>(Goal goal, Func<Goal, Task<T>> measure)
    {
        if (goal.Duration > MaxSeconds || goal.Max > MaxSeconds)
        {
            throw new InputException(
                $"A fresh measurement may take {MaxSeconds} s at most. For a longer one, reset the channel and read its run.");
        }

        try
        {
            return Interlocked.Increment(ref _running) > MaxAtOnce
                ? throw new TooManyMeasurementsException()
                : await measure(goal with { Max = goal.Max ?? (Math.Max(goal.Duration ?? 0, 0) + DefaultMaxSeconds) });
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }
}
