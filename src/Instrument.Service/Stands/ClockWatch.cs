namespace Instrument.Service.Stands;

/// <summary>
/// Notices steps of the system clock. Sampling runs on the monotonic clock and never feels one; only the time stamps follow,
/// or a machine that learns the date after it has started would record the wrong one for months.
/// </summary>
internal sealed class ClockWatch(TimeProvider time, Journal journal)
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromSeconds(1);

    private readonly long _origin = time.GetTimestamp();
    private readonly DateTimeOffset _originUtc = time.GetUtcNow();

    /// <summary>What to add to a time from the monotonic clock to get UTC.</summary>
    public TimeSpan Correction { get; private set; }

    public void Check()
    {
        // Between two looks at the monotonic clock, so that a pause of this thread is not taken for a step.
        (TimeSpan before, DateTimeOffset now, TimeSpan after) = (time.GetElapsedTime(_origin), time.GetUtcNow(), time.GetElapsedTime(_origin));
        TimeSpan step = now - _originUtc - before - Correction;
        if (step.Duration() >= LeastStep && after - before < LeastStep / 100)
        {
            Correction += step;
            journal.Add("clock", $"The system clock was stepped by {step.TotalSeconds:+0.###;-0.###} s. Time stamps follow it from here on; the sampling is not affected.");
        }
    }
}
