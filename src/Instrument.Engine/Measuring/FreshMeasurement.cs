using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Engine.Streams;
using Instrument.Metrology.Budgets;
using Instrument.Statistics;
using Serilog;

namespace Instrument.Engine.Measuring;

/// <summary>
/// Measures one channel from now on, and disturbs neither of its views. It is made and finished on the loop, and analyses its readings
/// off it, in between.
/// </summary>
internal sealed class FreshMeasurement : IDisposable
{
    public const int DefaultMaxKept = 1 << 20;

    private readonly Subject<Unit> _interrupted = new();
    private readonly CancellationTokenSource _cancelled = new();
    private readonly NullOffset? _zero;
    private readonly long _changes;

    /// <param name="channel">What to measure.</param>
    /// <param name="progress">Takes its readings.</param>
    /// <param name="ticks">The stand's time, before each pump.</param>
    /// <param name="from">Gives the time before which no reading may have begun; null to take every one.</param>
    /// <param name="log">The log.</param>
    public FreshMeasurement(
        LiveChannel channel, MeasurementProgress progress, IObservable<double> ticks, Func<DateTimeOffset>? from, ILogger log)
    {
        (Channel, Progress, _zero, _changes) = (channel, progress, channel.Zero, channel.Changes);
        IObservable<ReadingEvent> readings = from is null ? channel.Readings : OnlyFresh(channel.Readings, from);
        IObservable<ReadingEvent> feed = readings.Merge(ticks.Select(now => new SourceTick(now, channel.Source))).TakeUntil(_interrupted);
        Done = feed.HandOver(log).Do(Take).FirstOrDefaultAsync(_ => progress.IsDone).ToTask(_cancelled.Token);
    }

    public LiveChannel Channel { get; }

    public MeasurementProgress Progress { get; }

    /// <summary>Is told now and then how far it has come, off the loop.</summary>
    public Action<string>? Watcher { get; set; }

    /// <summary>Ends when the goal is met or given up, or when no more readings will come.</summary>
    public Task Done { get; }

    /// <summary>Whether the channel's readings have come to mean something else since it began.</summary>
    public bool IsOutdated => Channel.Changes != _changes;

    /// <summary>Ends it with the readings so far.</summary>
    public void Interrupt() => _interrupted.OnNext(Unit.Default);

    /// <summary>Once it is <see cref="Done"/>. Returns what gives the result, on any thread.</summary>
    /// <exception cref="InputException">The readings stopped being of one thing.</exception>
    public Func<Measurement> Conclude(string name)
    {
        if (Progress.AbandonedBy is { } cause)
        {
            throw new InputException($"The measurement of '{name}' was abandoned, because {cause.Reason}. Measure again.");
        }

        Progress.Interrupt();
        (SourceStatus source, Flag? fault, BudgetNode budget) = (Channel.Source, Channel.FormulaFault, Budget() with { Name = name });
        return () => Progress.Finish(name, source, budget, fault) with { Channel = Channel.Name, Errors = budget };
    }

    /// <summary>The channel's errors, with the null that its readings had.</summary>
    public BudgetNode Budget() => LiveBudget.Of(Channel, Progress.Since) with { Zero = _zero };

    public void Dispose() => _cancelled.Cancel();

    private void Take(ReadingEvent next)
    {
        Progress.Take(next);
        if (next is SourceTick)
        {
            Watcher?.Invoke(Progress.Describe());
        }
    }

    // A reading's time is its end, so one that began before the request is passed over too, and so is a gap before the first.
    private static IObservable<ReadingEvent> OnlyFresh(IObservable<ReadingEvent> readings, Func<DateTimeOffset> from)
    {
        (bool hasBegun, bool hasOne) = (false, false);
        return readings.Select(next =>
        {
            if (hasBegun || next is RunBegan)
            {
                return next;
            }

            if (next is not ReadingBlock block)
            {
                return null;
            }

            int early = block.CountBefore(from().AddSeconds(block.Start.Interval ?? 0));
            if (block.Start.Interval is null && !hasOne && early < block.Count)
            {
                // With no interval to go by, only the reading after this one is known to have begun late enough.
                (hasOne, early) = (true, early + 1);
            }

            hasBegun = early < block.Count;
            return hasBegun ? block.Skip(early) : null;
        }).Where(next => next is not null)!;
    }
}
