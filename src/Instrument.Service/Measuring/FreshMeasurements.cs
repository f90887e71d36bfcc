using System.Collections.Concurrent;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Feeds;

namespace Instrument.Service.Measuring;

/// <summary>Measurements that clients ask of a running stand. Each sees only readings taken after it was asked for, and disturbs neither view.</summary>
internal sealed class FreshMeasurements(TimeProvider time)
{
    public const int MostAtOnce = 16;
    public const double LongestSeconds = 3600;
    public const double DefaultMaxSeconds = 60;

    private const int MostKept = 1 << 20;

    private int _running;

    /// <summary>Null if too many are going on already.</summary>
    public async Task<MeasuredResult?> Take(LiveChannel channel, Goal goal, CancellationToken cancel)
    {
        goal = goal.Checked("count", "duration", "untilU", "max");
        if (goal.Duration > LongestSeconds || goal.Max > LongestSeconds)
        {
            throw new InputException($"A fresh measurement may take {LongestSeconds} s at most. For a longer one, reset the channel and read its run.");
        }

        try
        {
            return Interlocked.Increment(ref _running) > MostAtOnce
                ? null
                : await Run(channel, goal with { Max = goal.Max ?? ((goal.Duration ?? 0) + DefaultMaxSeconds) }, cancel);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }

    private async Task<MeasuredResult> Run(LiveChannel channel, Goal goal, CancellationToken cancel)
    {
        Channel readings = channel.Readings;
        Measurement measurement = new(goal, interval => readings.Definition.Analysis.For(interval, readings.Unit), time, MostKept, time.GetTimestamp());
        (DateTimeOffset since, int restarts) = (time.GetUtcNow(), readings.Restarts);
        Handover handover = new(since);
        using (readings.Tap(handover))
        {
            while (!measurement.IsDone)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(20), time, cancel);
                handover.DrainTo(measurement);
                if (readings.Restarts != restarts)
                {
                    throw new InputException($"The null or the setup of '{readings.Name}' changed during the measurement. Measure again.");
                }

                measurement.Check(readings.Source);
            }
        }

        return measurement.Result(readings.Name, readings.Source, readings.Definition.Limits, LiveMeasurand.Of(channel, since));
    }

    /// <summary>Takes readings off the feeding thread, which must not wait for their analysis. What does not fit is counted as lost.</summary>
    private sealed class Handover(DateTimeOffset from) : IChannelSink
    {
        private readonly ConcurrentQueue<(SlotPosition Position, double[] Readings, long Lost)> _waiting = new();
        private long _waitingReadings;
        private long _lost;
        private bool _hasBegun;

        public void Add(SlotPosition stamp, ReadOnlySpan<double> readings)
        {
            // A reading's time is its end, so one that began before the request is passed over too.
            while (!_hasBegun && !readings.IsEmpty && stamp.Time.AddSeconds(-(stamp.Interval ?? 0)) < from)
            {
                stamp = stamp.After(1);
                readings = readings[1..];
            }

            if (Volatile.Read(ref _waitingReadings) > MostKept)
            {
                _lost += readings.Length;
            }
            else if (!readings.IsEmpty)
            {
                Interlocked.Add(ref _waitingReadings, readings.Length);
                _waiting.Enqueue((stamp, readings.ToArray(), _lost));
                (_hasBegun, _lost) = (true, 0);
            }
        }

        public void Lose(long readings) => _lost += _hasBegun ? readings : 0;

        public void DrainTo(Measurement measurement)
        {
            while (_waiting.TryDequeue(out (SlotPosition Position, double[] Readings, long Lost) next))
            {
                Interlocked.Add(ref _waitingReadings, -next.Readings.Length);
                measurement.Lose(next.Lost);
                measurement.Add(next.Position, next.Readings);
            }
        }
    }
}
