using Instrument.Core.Readings;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Feeds;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>A channel with its latest result and its alarms. A view is analysed again only when it has changed.</summary>
internal sealed class LiveChannel
{
    private readonly Lock _gate = new();
    private readonly AlarmBoard _alarms;
    private readonly TimeProvider _time;
    private readonly long _created;
    private (long Revision, Analysis Analysis, DateTimeOffset? Since, DateTimeOffset? Newest) _window = (-1, new(), null, null);
    private (long Revision, Analysis Analysis, DateTimeOffset? Since, long At) _run = (-1, new(), null, 0);

    public LiveChannel(Channel readings, AlarmBoard alarms, TimeProvider time)
    {
        (Readings, _alarms, _time, _created) = (readings, alarms, time, time.GetTimestamp());
        RefreshRun();
        Result = Refresh();
    }

    public Channel Readings { get; }

    public string Name => Readings.Name;

    /// <summary>The channels that a derived one is worked out from.</summary>
    public IReadOnlyList<LiveChannel> Inputs { get; set; } = [];

    public LiveResult Result { get; private set; }

    /// <summary>Once a run has outgrown the window it changes slowly, and once a second will do.</summary>
    public bool RunIsDue => _run.Revision != Readings.Revision && (!Readings.WindowIsFull || _time.GetElapsedTime(_run.At).TotalSeconds >= 1);

    public void RefreshRun()
    {
        lock (_gate)
        {
            long revision = Readings.Revision;
            RunView run = Readings.CopyRun();
            _run = (revision, run.Analyze(), run.Since, _time.GetTimestamp());
        }
    }

    /// <summary>Brings the window's result, the flags and the alarms up to date.</summary>
    public LiveResult Refresh()
    {
        lock (_gate)
        {
            Readings.CatchUp();
            if (Readings.Revision is var revision && revision != _window.Revision)
            {
                Window window = Readings.CopyWindow();
                _window = (revision, Analyzer.Analyze(Holes.Prepare(window.Slots, out Holes holes), Readings.Options).With(holes), window.Since(Readings.Interval), window.Newest);
            }

            return Result = Compose();
        }
    }

    public void Reset()
    {
        lock (_gate)
        {
            Readings.Reset();
            RefreshRun();
            Refresh();
        }
    }

    /// <summary>Begins afresh under another setup or null. Not while it is being fed.</summary>
    public void Restart(Series series, Zero? zero)
    {
        lock (_gate)
        {
            Readings.Restart(series, zero);
            RefreshRun();
            Refresh();
        }
    }

    /// <summary>Adds what the readings' values cannot show: the source's flags and the budget.</summary>
    /// <param name="analysis">Of this channel's latest readings.</param>
    /// <param name="since">When the first of them was taken.</param>
    public BudgetedAnalysis Complete(Analysis analysis, DateTimeOffset? since) => analysis.With(Readings.Source.Timing).With(Readings.Fault).With(Staleness())
        .WithBudget(LiveMeasurand.Of(this, since), Readings.Options.CoverageProbability, _time.GetUtcNow());

    private Flag? Staleness()
    {
        (SourceStatus source, double? limit) = (Readings.Source, Readings.Definition.Limits.StaleAfter);
        double waited = _time.GetElapsedTime(Readings.Tally.LastValid ?? _created).TotalSeconds;
        bool isStale = limit is not null ? waited > limit : source.HasFailed || waited > Math.Max(Math.Max(3, Readings.SourceTimeout), 5 * (Readings.Interval ?? 2));
        return isStale ? SourceFlags.Stale(waited) : null;
    }

    private LiveResult Compose()
    {
        (Tally tally, Limits limits) = (Readings.Tally, Readings.Definition.Limits);
        (BudgetedAnalysis window, BudgetedAnalysis run) = (Complete(_window.Analysis, _window.Since), Complete(_run.Analysis, _run.Since));
        new ChannelAlarms(Name, Readings.Unit, _alarms).Check(limits.OnRun ? run : window, limits, Readings.WindowIsFull);
        return new LiveResult(Name, Readings.Unit, window)
        {
            Device = Readings.Device,
            State = Readings.Source.StateName,
            Formula = Readings.Errors.Formula,
            Zero = Readings.Zero,
            WindowSince = _window.Since,
            Time = _window.Newest,
            SampleInterval = Readings.Interval,
            Window = Readings.Definition.Window,
            Received = tally.Received,
            Invalid = tally.Invalid,
            Lost = tally.Lost,
            Conformity = Conformity.Judge(limits.OnRun ? run : window, limits),
            Alarms = [.. _alarms.Active.Where(alarm => alarm.Channel == Name).Select(alarm => alarm.Kind)],
            RunSince = _run.Since,
            Run = run,
        };
    }
}
