using System.Diagnostics;

namespace Instrument.Service.Hosting;

/// <summary>
/// Repeats one job on a thread of its own, which no client of the thread pool can starve.
/// A job that overruns is simply done less often, with a rest that leaves the processor to the others.
/// </summary>
internal sealed class Ticker : IDisposable
{
    private readonly ManualResetEventSlim _stop = new(initialState: false, spinCount: 0);
    private readonly Thread _thread;
    private long _lastDone = Stopwatch.GetTimestamp();

    public Ticker(string name, Func<TimeSpan> interval, Action job, Action<Exception> failed)
    {
        _thread = new Thread(() => Repeat(interval, job, failed)) { Name = name, IsBackground = true };
        _thread.Start();
    }

    /// <summary>The time since the job last came to its end.</summary>
    public TimeSpan SinceDone => Stopwatch.GetElapsedTime(Volatile.Read(ref _lastDone));

    public void Dispose()
    {
        _stop.Set();
        _thread.Join();
        _stop.Dispose();
    }

    private void Repeat(Func<TimeSpan> interval, Action job, Action<Exception> failed)
    {
        TimeSpan took;
        do
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                job();
                Volatile.Write(ref _lastDone, Stopwatch.GetTimestamp());
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                failed(error);
            }

            took = Stopwatch.GetElapsedTime(start);
        }
        while (!_stop.Wait(TimeSpan.FromTicks(Math.Max((interval() - took).Ticks, Math.Min(interval().Ticks, took.Ticks) / 10))));
    }
}
