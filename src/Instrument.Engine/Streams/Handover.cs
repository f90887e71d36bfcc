using System.Reactive.Disposables;
using System.Reactive.Linq;
using Instrument.Core.Readings;
using Serilog;

namespace Instrument.Engine.Streams;

/// <summary>Takes streams off the stand's loop. Each subscriber has a bounded queue of its own.</summary>
internal static class Handover
{
    // A short block counts for more than its readings, so that the number of blocks is bounded too.
    private const int CostPerItem = 16;
    private const int MaxWaitingCost = 1 << 20;

    /// <summary>A subscriber that is more than <paramref name="capacity"/> items behind misses the oldest.</summary>
    public static IObservable<T> HandOver<T>(this IObservable<T> source, int capacity, ILogger log) => Observable.Create<T>(observer =>
    {
        Outlet<T> outlet = new(observer, capacity, log);
        return StableCompositeDisposable.Create(source.Subscribe(outlet.Write, outlet.Complete), outlet);
    });

    /// <summary>Copies each block. Readings that find no room reach the subscriber as a gap.</summary>
    public static IObservable<ReadingEvent> HandOver(this IObservable<ReadingEvent> source, ILogger log) => Observable.Defer(() =>
    {
        long waiting = 0;
        Gap? overflow = null;
        return source.SelectMany(Admit).HandOver(MaxWaitingCost, log).Do(next => Interlocked.Add(ref waiting, -Cost(next)));

        ReadingEvent[] Admit(ReadingEvent next)
        {
            if (Interlocked.Read(ref waiting) > MaxWaitingCost && AsLoss(next) is { } loss)
            {
                overflow = overflow is null ? loss : overflow with { Slots = overflow.Slots + loss.Slots };
                return [];
            }

            ReadingEvent own = next is ReadingBlock block ? block.Copy() : next;
            ReadingEvent[] admitted = overflow is null ? [own] : [overflow, own];
            overflow = null;
            Interlocked.Add(ref waiting, admitted.Sum(Cost));
            return admitted;
        }
    });

    private static int Cost(ReadingEvent next) => CostPerItem + ((next as ReadingBlock)?.Count ?? 0);

    private static Gap? AsLoss(ReadingEvent next) => next switch
    {
        ReadingBlock block => new Gap(block.Start.Slot, block.Count, false, GapCause.QueueFull, block.Start.Time),
        Gap gap => gap with { Cause = GapCause.QueueFull },
        _ => null,
    };
}
