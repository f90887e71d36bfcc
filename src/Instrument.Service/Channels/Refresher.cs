namespace Instrument.Service.Channels;

/// <summary>Shares the time for analysis out: every window each round, and the runs in turn with a tenth of a round.</summary>
internal sealed class Refresher(TimeProvider time)
{
    private int _nextRun;
    private long? _lastRound;

    /// <summary>The seconds from one round to the next, smoothed.</summary>
    public double? Interval { get; private set; }

    public void Round(IReadOnlyList<LiveChannel> channels, TimeSpan wanted)
    {
        long start = time.GetTimestamp();
        double seconds = _lastRound is { } last ? time.GetElapsedTime(last, start).TotalSeconds : wanted.TotalSeconds;
        (Interval, _lastRound) = ((0.8 * (Interval ?? seconds)) + (0.2 * seconds), start);
        for (int turn = 0; turn < channels.Count && (turn == 0 || time.GetElapsedTime(start) < wanted / 10); turn++)
        {
            _nextRun = (_nextRun + 1) % channels.Count;
            if (channels[_nextRun].RunIsDue)
            {
                channels[_nextRun].RefreshRun();
            }
        }

        foreach (LiveChannel channel in channels)
        {
            channel.Refresh();
        }
    }
}
