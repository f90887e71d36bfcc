using Instrument.Core.Time;

namespace Instrument.Engine.Timing;

/// <summary>
/// A stand's clock. Sampling runs on the monotonic clock and never feels a step of the system clock; only the time stamps follow,
/// or a machine that learns the date after it has started would record the wrong one for months.
/// </summary>
internal sealed class StandTime(TimeProvider provider)
{
    private static readonly TimeSpan MinStep = TimeSpan.FromSeconds(1);

    public TimeProvider Provider => provider;

    public StandClock Clock { get; } = new(provider);

    /// <summary>What to add to a device's time stamp to get UTC.</summary>
    public TimeSpan Correction { get; private set; }

    /// <summary>Monotonic seconds.</summary>
    public double Now => Clock.Now;

    /// <summary>The time that a reading taken now would bear.</summary>
    public DateTimeOffset UtcNow => ToUtc(Now);

    public DateTimeOffset ToUtc(double seconds) => Clock.ToUtc(seconds) + Correction;

    /// <summary>Takes a step of the system clock over, and returns it; null if there was none.</summary>
    public TimeSpan? FollowStep()
    {
        // Between two looks at the monotonic clock, so that a pause of this thread is not taken for a step.
        double before = Now;
        TimeSpan step = provider.GetUtcNow() - ToUtc(before);
        if (step.Duration() < MinStep || Now - before > MinStep.TotalSeconds / 100)
        {
            return null;
        }

        Correction += step;
        return step;
    }
}
