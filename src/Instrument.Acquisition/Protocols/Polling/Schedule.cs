namespace Instrument.Acquisition.Protocols.Polling;

/// <summary>
/// When polls are due: at whole intervals from a fixed start, so that delays never add up. The interval is stretched only if
/// the device proves unable to answer within it.
/// </summary>
/// <param name="interval">The user's interval, or else the shortest to try.</param>
/// <param name="isRequested">The user chose it; it is then stretched by a whole factor.</param>
/// <param name="start">When the first poll is due.</param>
internal sealed class Schedule(double interval, bool isRequested, double start)
{
    private const int TrialPolls = 3;
    private const int SlowPollsToStretch = 8;
    private const double Headroom = 1.15;

    private readonly double _asked = interval;
    private double _start = start;
    private long _slot;
    private int _polls;
    private int _slowPolls;
    private double _quickest = double.PositiveInfinity;

    public double Interval { get; private set; } = interval;

    public double Due => _start + (_slot * Interval);

    /// <summary>The first polls, which show how long the device takes, are over.</summary>
    public bool IsSettled => _polls >= TrialPolls;

    public bool IsStretched => Interval > _asked;

    // Within this a poll is late, which shows as jitter; beyond it the slot is lost.
    private double Slack => Math.Max(Interval / 2, isRequested ? 0.05 : 0.25);

    /// <summary>Moves on to the next slot after a poll.</summary>
    public void Polled(double began, double ended, bool succeeded)
    {
        _slot++;
        if (!succeeded)
        {
            return;
        }

        bool isTrial = !IsSettled;
        double took = ended - began;
        _polls = Math.Min(_polls + 1, TrialPolls);
        (_slowPolls, _quickest) = isTrial || took > Interval ? (_slowPolls + 1, Math.Min(_quickest, took)) : (0, double.PositiveInfinity);
        if (isTrial ? IsSettled : _slowPolls == SlowPollsToStretch)
        {
            Stretch();
            (_start, _slot) = (Math.Max(began + Interval, ended), 0);
        }
        else if (isTrial && ended > Due)
        {
            (_start, _slot) = (ended, 0);
        }
    }

    /// <summary>Skips the slots that can no longer be polled in time, and returns their number.</summary>
    public long SkipMissed(double now)
    {
        long missed = now - Due > Slack ? (long)Math.Round((now - Due) / Interval) : 0;
        _slot += missed;
        return missed;
    }

    private void Stretch()
    {
        double needed = _quickest * Headroom;
        if (isRequested ? _quickest > Interval : needed > Interval)
        {
            double step = isRequested ? _asked : Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1);
            Interval = Math.Round(Math.Ceiling(needed / step) * step, 9);
        }

        (_slowPolls, _quickest) = (0, double.PositiveInfinity);
    }
}
