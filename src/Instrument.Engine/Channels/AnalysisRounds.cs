using Instrument.Engine.Timing;
using Instrument.Engine.Views;

namespace Instrument.Engine.Channels;

/// <summary>Shares the time for analysis out: every window each round, and the runs in turn with a tenth of a round.</summary>
internal sealed class AnalysisRounds(StandTime time)
{
    private int _nextRun;
    private double? _lastStart;

    // What the last round's windows would have taken on one core.
    private double _windowSeconds;

    /// <summary>The seconds from one round to the next, smoothed.</summary>
    public double? Interval { get; private set; }

    /// <summary>When the last round ended.</summary>
    public double DoneAt { get; private set; } = time.Now;

    public void Run(IReadOnlyList<LiveChannel> channels, TimeSpan wanted, bool allRuns)
    {
        double start = time.Now;
        double seconds = start - _lastStart ?? wanted.TotalSeconds;
        (Interval, _lastStart) = ((0.8 * (Interval ?? seconds)) + (0.2 * seconds), start);
        for (int turn = 0; turn < channels.Count && (turn == 0 || allRuns || time.Now - start < wanted.TotalSeconds / 10); turn++)
        {
            _nextRun = (_nextRun + 1) % channels.Count;
            ChannelAnalyses analyses = channels[_nextRun].Analyses;
            if (channels[_nextRun].FeedsViews && (allRuns || analyses.RunIsDue(time.Now)))
            {
                analyses.RenewRun(time.Now);
            }
        }

        // Other cores are left to the devices and the clients, unless one would hardly finish in time.
        bool needsHelp = channels.Count > 1 && _windowSeconds > wanted.TotalSeconds / 2;
        int workers = needsHelp ? Environment.ProcessorCount : 1;
        double windowsStart = time.Now;
        Parallel.ForEach(channels, new ParallelOptions { MaxDegreeOfParallelism = workers }, RenewWindow);
        DoneAt = time.Now;
        _windowSeconds = (DoneAt - windowsStart) * workers;
    }

    private void RenewWindow(LiveChannel channel)
    {
        ViewAnalysis.Guard(() =>
        {
            channel.Noise?.Renew(time.Now);
            return ViewAnalysis.Empty;
        });
        channel.Analyses.RenewWindow();
    }
}
