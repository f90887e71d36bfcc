using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Engine.Events;
using Instrument.Engine.Views;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Engine.Snapshots;

/// <summary>A channel at one moment.</summary>
/// <param name="Window">The result of its latest readings.</param>
/// <param name="Run">The result of everything since its run began.</param>
public sealed record ChannelSnapshot(MeasurementResult Window, MeasurementResult Run)
{
    public string Name => Window.Name;

    public string? Unit => Window.Unit;

    /// <summary>The verdict of the view that its limits judge; null without limits.</summary>
    public Conformity? Conformity => Window.Conformity ?? Run.Conformity;

    public required ChannelDefinition Definition { get; init; }

    /// <summary>The device that feeds it, or whose clock a derived channel follows.</summary>
    public required string Device { get; init; }

    /// <summary>Every device that its readings depend on.</summary>
    public IReadOnlyList<string> Devices { get; init; } = [];

    public DeviceState State { get; init; }

    /// <summary>Of a derived channel.</summary>
    public string? Formula { get; init; }

    /// <summary>The null in force.</summary>
    public NullOffset? Zero { get; init; }

    /// <summary>Readings since the channel was set up, invalid ones included.</summary>
    public long Received { get; init; }

    public long Invalid { get; init; }

    public long Lost { get; init; }

    public IReadOnlyList<AlarmKind> Alarms { get; init; } = [];

    /// <summary>The readings behind <see cref="Window"/>.</summary>
    public required WindowSlots Slots { get; init; }

    internal ChannelViews? Views { get; init; }

    /// <summary>Gives another analysis of the window or the run this snapshot's source flags and budget.</summary>
    internal Func<ViewAnalysis, View, MeasurementResult>? Complete { get; init; }

    /// <summary>Analyses <see cref="Slots"/> again, on the caller's thread, with everything needed to draw them.</summary>
    public (MeasurementResult Result, Inspection Inspection) InspectWindow()
    {
        Inspection seen = Analyzer.Inspect(Slots.Prepare(out Holes holes).Span, Slots.Options);
        return (Complete!(new(seen.Analysis, holes, Slots.Since, Slots.Newest), View.Window), seen);
    }

    /// <summary>Analyses the run as far as it has come by now, on the caller's thread.</summary>
    public (MeasurementResult Result, Curves Curves) InspectRun()
    {
        RunView run = Views!.CopyRun();
        return (Complete!(ViewAnalysis.Of(run), View.Run), run.Curves());
    }

    internal ChannelSnapshot AsStale(Flag flag) => this with
    {
        Window = AsStale(Window, flag),
        Run = AsStale(Run, flag),
        Complete = (analysis, view) => AsStale(Complete!(analysis, view), flag),
    };

    private static MeasurementResult AsStale(MeasurementResult result, Flag flag)
    {
        MeasurementResult stale = result.IsStale ? result : result.WithFlags(flag);
        return result.Conformity is { } verdict ? stale.JudgedBy(verdict.Limits, verdict.View) : stale;
    }
}
