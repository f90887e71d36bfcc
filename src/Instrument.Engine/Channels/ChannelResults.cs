using System.Runtime.CompilerServices;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Engine.Views;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Engine.Channels;

/// <summary>Puts a channel's snapshot together from its analyses, and checks its alarms. The loop calls it.</summary>
internal sealed class ChannelResults(AlarmBoard board, StandTime time)
{
    private readonly ConditionalWeakTable<LiveChannel, ChannelAlarms> _alarms = [];

    public ChannelSnapshot Compose(LiveChannel channel)
    {
        (AnalysedWindow analysed, Limits limits) = (channel.Analyses.Window, channel.Definition.Limits);
        Func<ViewAnalysis, View, MeasurementResult> complete = Completion(channel, analysed);
        MeasurementResult window = complete(analysed.Analysis, View.Window);
        MeasurementResult run = complete(channel.Analyses.Run, View.Run);
        _alarms.GetValue(channel, _ => new ChannelAlarms(channel.Name, board))
            .Check(limits.OnRun
                ? run
                : window, limits.At((limits.OnRun ? run : window).Mean), channel.Views.WindowIsFull, channel.Excursions);
        return new(window, run)
        {
            Definition = channel.Definition,
            Device = channel.Device,
            Devices = [.. channel.Devices.Distinct()],
            State = channel.Source.State,
            Formula = channel.Errors.Formula,
            Zero = channel.Zero,
            Received = channel.Received,
            Invalid = channel.Invalid,
            Lost = channel.Lost,
            Alarms = [.. board.Active.Where(alarm => alarm.Channel == channel.Name).Select(alarm => alarm.Kind)],
            Slots = analysed.Slots,
            Views = channel.Views,
            Complete = complete,
        };
    }

    // Everything is taken from the channel here, so that the function may be called later on any thread.
    private Func<ViewAnalysis, View, MeasurementResult> Completion(LiveChannel channel, AnalysedWindow window)
    {
        (string name, string? unit, Limits limits, DateTimeOffset now) =
            (channel.Name, channel.Unit, channel.Definition.Limits, time.UtcNow);
        (AnalysisOptions options, ViewAnalysis run) = (window.Slots.Options, channel.Analyses.Run);
        Flag?[] flags = [channel.Staleness(), channel.FormulaFault, channel.RunFault, channel.Source.SamplingFlag()];
        (BudgetNode ofWindow, BudgetNode ofRun) = (LiveBudget.Of(channel, window.Analysis.Since), LiveBudget.Of(channel, run.Since));
        ReadingCheck readings = channel.Excursions?.Check(limits.OnRun ? run.Since : FirstWatched(channel, window)) ?? ReadingCheck.Unknown;
        return (analysis, view) =>
        {
            MeasurementResult result = new MeasurementResult(name, unit, analysis.Analysis)
            {
                SampleInterval = options.SampleInterval,
                Since = analysis.Since,
                Until = analysis.Until,
            }.WithFlags([.. flags, analysis.Fault, .. SourceFlags.Of(analysis.Holes)]);
            result = WithBudget(result, view == View.Run ? ofRun : ofWindow, options.CoverageProbability, now);
            return limits.OnRun == (view == View.Run) ? result.JudgedBy(limits, view, readings) : result;
        };
    }

    // A window's start is reckoned back from its end, so it can lie a little before the first reading's own stamp.
    private static DateTimeOffset? FirstWatched(LiveChannel channel, AnalysedWindow window) =>
        window.Analysis.Since is { } since && channel.Excursions?.Since is { } first && first > since && first == channel.Views.First
            ? first
            : window.Analysis.Since;

    private static MeasurementResult WithBudget(MeasurementResult result, BudgetNode node, double p, DateTimeOffset now)
    {
        try
        {
            return result.WithBudget(node, p, now);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Without its budget, the type A part would pass for the whole.
            return (result with { TypeA = new() }).WithFlags(ViewAnalysis.FaultOf(error));
        }
    }
}
