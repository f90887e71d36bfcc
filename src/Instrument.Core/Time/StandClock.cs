namespace Instrument.Core.Time;

/// <summary>Monotonic seconds since the clock was made, mapped to UTC once so that a step of the system clock changes nothing.</summary>
public sealed class StandClock(TimeProvider time)
{
    private const double MaxWait = 3600;

    private readonly long _origin = time.GetTimestamp();
    private readonly DateTimeOffset _originUtc = time.GetUtcNow();

    public TimeProvider Provider => time;

    public double Now => (time.GetTimestamp() - _origin) / (double)time.TimestampFrequency;

    public DateTimeOffset ToUtc(double seconds) => _originUtc.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    public void SleepUntil(double seconds, CancellationToken stop)
    {
        for (double left; (left = seconds - Now) > 0 && !stop.IsCancellationRequested;)
        {
            TimeSpan wait = TimeSpan.FromMilliseconds(Math.Ceiling(Math.Min(left, MaxWait) * 1000));
            if (time == TimeProvider.System)
            {
                stop.WaitHandle.WaitOne(wait);
            }
            else
            {
                WaitOnProvider(wait, stop);
            }
        }

        stop.ThrowIfCancellationRequested();
    }

    // A test's clock may jump between reading it and setting the timer, so it is also read again after a real moment.
    private void WaitOnProvider(TimeSpan wait, CancellationToken stop)
    {
        TaskCompletionSource due = new();
        using ITimer timer = time.CreateTimer(_ => due.TrySetResult(), null, wait, Timeout.InfiniteTimeSpan);
        due.Task.Wait(20, stop);
    }
}
