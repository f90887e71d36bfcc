using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace Instrument.Engine.Timing;

/// <summary>An Rx scheduler on a <see cref="TimeProvider"/>, so that one clock drives everything.</summary>
/// <param name="time">Says when work is due.</param>
/// <param name="worker">Runs the work; by default the timer's thread does.</param>
public sealed class ClockScheduler(TimeProvider time, IScheduler? worker = null) : IScheduler
{
    public DateTimeOffset Now => time.GetUtcNow();

    public IDisposable Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        (worker ?? CurrentThreadScheduler.Instance).Schedule(state, (_, given) => action(this, given));

    public IDisposable Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action) =>
        Schedule(state, dueTime - Now, action);

    public IDisposable Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        SingleAssignmentDisposable work = new();
        ITimer timer = time.CreateTimer(_ => Start(), null, Scheduler.Normalize(dueTime), Timeout.InfiniteTimeSpan);
        return StableCompositeDisposable.Create(work, timer);

        void Start()
        {
            try
            {
                work.Disposable = work.IsDisposed ? null : Schedule(state, action);
            }
            catch (ObjectDisposedException)
            {
                // The worker was stopped while this timer was firing.
            }
        }
    }
}
