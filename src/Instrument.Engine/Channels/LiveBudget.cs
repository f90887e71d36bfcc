using Instrument.Engine.Views;
using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Engine.Channels;

/// <summary>
/// A live channel as its budget sees it. A formula's slopes are taken where its inputs were while the result's readings were taken.
/// </summary>
internal static class LiveBudget
{
    /// <param name="channel">The channel.</param>
    /// <param name="since">When the first of those readings was taken.</param>
    public static BudgetNode Of(LiveChannel channel, DateTimeOffset? since) => new(
        channel.Name,
        channel.Errors,
        channel.Zero,
        double.NaN,
        [.. channel.Inputs.Select(input => Of(input, since) with { Value = Level(input, since) })]);

    // A view's own mean is the better one, since it is cleaned.
    private static double Level(LiveChannel input, DateTimeOffset? since)
    {
        (ViewAnalysis window, ViewAnalysis run) = (input.Analyses.Window.Analysis, input.Analyses.Run);
        bool Covers(DateTimeOffset? start) => (start - since)?.Duration() <= (window.Until - since) / 10;

        if (Covers(window.Since) && window.Analysis.Mean is { } ofWindow)
        {
            return ofWindow;
        }

        if ((Covers(run.Since) || (since < run.Since && since < window.Since)) && run.Analysis.Mean is { } ofRun)
        {
            return ofRun;
        }

        return since <= window.Since && window.Analysis.Mean is { } ofAll ? ofAll : MeanSince(input.Views.CopyWindow(), since);
    }

    private static double MeanSince(WindowSlots window, DateTimeOffset? since)
    {
        double slots = Math.Round((window.Newest - since)?.TotalSeconds / window.Options.SampleInterval ?? window.Values.Length) + 1;
        return RecordSteps.Mean([.. window.Values.ToArray().TakeLast((int)Math.Clamp(slots, 1, int.MaxValue)).Where(double.IsFinite)]);
    }
}
