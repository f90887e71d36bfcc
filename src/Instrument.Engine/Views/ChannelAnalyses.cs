namespace Instrument.Engine.Views;

/// <summary>
/// The latest analyses of a channel's views. The analysis thread renews them, only when a view has changed; any may read them.
/// </summary>
internal sealed class ChannelAnalyses(ChannelViews views)
{
    private long _windowRevision;
    private (long Revision, double At) _runMade = (-1, 0);

    /// <summary>The slots and their analysis, which change together.</summary>
    public AnalysedWindow Window { get; private set; } = new(views.CopyWindow(), ViewAnalysis.Empty);

    public ViewAnalysis Run { get; private set; } = ViewAnalysis.Empty;

    /// <summary>Once a run has outgrown the window it changes slowly, and once a second will do.</summary>
    public bool RunIsDue(double now) => _runMade.Revision != views.Revision && (!views.WindowIsFull || now - _runMade.At >= 1);

    public void RenewRun(double now)
    {
        _runMade = (views.Revision, now);
        Run = ViewAnalysis.Guard(() => ViewAnalysis.Of(views.CopyRun()));
    }

    public void RenewWindow()
    {
        // The run takes its readings here, so that the loop never has to.
        ViewAnalysis.Guard(() =>
        {
            views.CatchUp();
            return Run;
        });
        if (views.Revision is var revision && revision != _windowRevision)
        {
            WindowSlots slots = views.CopyWindow();
            (_windowRevision, Window) = (revision, new(slots, ViewAnalysis.Of(slots)));
        }
    }
}

internal sealed record AnalysedWindow(WindowSlots Slots, ViewAnalysis Analysis);
