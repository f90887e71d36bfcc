namespace Instrument.Acquisition.Sampling;

/// <summary>
/// When polls are due: at whole intervals from a fixed start, so that delays never add up. The interval is stretched while
/// the device proves unable to answer within it, and shrinks again once it can.
/// </summary>
/// <param name="shortest">The user's interval, or else the shortest to try.</param>
/// <param name="isRequested">The user chose it; it is then stretched by a whole factor.</param>
/// <param name="start">When the first poll is due.</param>
/// <param name="earlier">The interval of the connection before, which is kept if it still suits.</param>
internal sealed class Schedule(double shortest, bool isRequested, double start, double? earlier = null)
{
    private const int TrialPolls = 3;
    private const int PollsToChange = 8;
    private const int MaxPollsToShrink = 256;
    private const double Headroom = 1.15;

    private double _start = start;
    private long _slot;
    private int _polls;
    private int _slowPolls;
    private int _quickPolls;
    private int _pollsToShrink = PollsToChange;
    private double _quickest = double.PositiveInfinity;
    private double _slowest;

    public double Interval { get; private set; } = earlier ?? shortest;

    public double Due => _start + (_slot * Interval);

    /// <summary>The first polls, which show how long the device takes, are over.</summary>
    public bool IsSettled => _polls >= TrialPolls;

    public bool IsStretched => Interval > shortest;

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
        _polls = Math.Min(_polls + 1, TrialPolls);
        Count(ended - began, isTrial);
        if (isTrial ? IsSettled : _slowPolls == PollsToChange)
        {
            // An earlier connection's interval is given up only for the same evidence as during a connection.
            bool mayStretch = !isTrial || earlier is null;
            Restart(mayStretch ? Math.Max(Interval, IntervalFor(_quickest)) : Interval, began, ended);
        }
        else if (_quickPolls == _pollsToShrink)
        {
            // Each change begins a new run, so a device that keeps changing its pace is followed ever more slowly.
            _pollsToShrink = Math.Min(2 * _pollsToShrink, MaxPollsToShrink);
            Restart(IntervalFor(_slowest), began, ended);
        }
        else if (isTrial && ended > Due)
        {
            _start = ended;
            _slot = 0;
        }
    }

    /// <summary>Skips the slots that can no longer be polled in time, and returns their number.</summary>
    public long SkipMissed(double now)
    {
        long missed = now - Due > Slack ? (long)Math.Round((now - Due) / Interval) : 0;
        _slot += missed;
        return missed;
    }

    private void Count(double took, bool isTrial)
    {
        bool isSlow = isTrial || took > Interval;
        _slowPolls = isSlow ? _slowPolls + 1 : 0;
        _quickest = isSlow ? Math.Min(_quickest, took) : double.PositiveInfinity;

        double needed = IntervalFor(took);
        bool isQuick = needed <= Interval / 2 || (isRequested && needed < Interval && took * Headroom <= needed);
        _quickPolls = isQuick ? _quickPolls + 1 : 0;
        _slowest = isQuick ? Math.Max(_slowest, took) : 0;
    }

    private double IntervalFor(double took)
    {
        double needed = took * Headroom;
        if ((isRequested ? took : needed) <= shortest)
        {
            return shortest;
        }

        double step = isRequested ? shortest : Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1);
        return Math.Round(Math.Ceiling(needed / step) * step, 9);
    }

    private void Restart(double interval, double began, double ended)
    {
        Interval = interval;
        _start = Math.Max(began + interval, ended);
        _slot = _slowPolls = _quickPolls = 0;
        _quickest = double.PositiveInfinity;
        _slowest = 0;
    }
}
