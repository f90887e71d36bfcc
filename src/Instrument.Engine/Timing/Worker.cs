using System.Reactive.Concurrency;
using System.Reactive.Disposables;

namespace Instrument.Engine.Timing;

/// <summary>A thread that does one job at a time, in order.</summary>
internal sealed class Worker(string name, TimeProvider time, Action<Exception> failed) : IDisposable
{
    private readonly EventLoopScheduler _thread = new(run => new Thread(run) { Name = name, IsBackground = true });
    private readonly CancellationTokenSource _stopped = new();

    /// <summary>
    /// Does a job now, and then over and over. One that overruns is done less often, with a rest that leaves room for others.
    /// </summary>
    public IDisposable Repeat(Func<TimeSpan> interval, Action job)
    {
        ClockScheduler clock = new(time, _thread);
        SerialDisposable next = new();
        return StableCompositeDisposable.Create(next, _thread.Schedule(Run));

        void Run()
        {
            long start = time.GetTimestamp();
            Guard(job);
            (TimeSpan took, TimeSpan wanted) = (time.GetElapsedTime(start), interval());
            long rest = Math.Max((wanted - took).Ticks, Math.Min(wanted.Ticks, took.Ticks) / 10);
            next.Disposable = clock.Schedule(TimeSpan.FromTicks(rest), Run);
        }
    }

    /// <summary>Queues a job that nobody waits for. False if the worker has stopped.</summary>
    public bool Post(Action job)
    {
        try
        {
            _thread.Schedule(() => Guard(job));
            return true;
        }
        catch (ObjectDisposedException)
        {
            return false;
        }
    }

    /// <summary>Queues a job, whose result or exception goes to the caller. It is cancelled if the worker stops first.</summary>
    public Task<T> RunAsync<T>(Func<T> job)
    {
        TaskCompletionSource<T> done = new(TaskCreationOptions.RunContinuationsAsynchronously);
        bool isQueued = Post(() =>
        {
            try
            {
                done.SetResult(job());
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        });
        return isQueued ? done.Task.WaitAsync(_stopped.Token) : Task.FromCanceled<T>(new(canceled: true));
    }

    public Task RunAsync(Action job) => RunAsync(() =>
    {
        job();
        return true;
    });

    public void Dispose()
    {
        _stopped.Cancel();
        _thread.Dispose();
    }

    private void Guard(Action job)
    {
        try
        {
            job();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            failed(error);
        }
    }
}
