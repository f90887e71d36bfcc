using Instrument.Core.Readings;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Engine.Views;

/// <summary>The analysis of a window or a run, with what it was made from.</summary>
internal sealed record ViewAnalysis(Analysis Analysis, Holes Holes, DateTimeOffset? Since, DateTimeOffset? Until)
{
    public static ViewAnalysis Empty { get; } = new(new(), default, null, null);

    /// <summary>Why there is no analysis.</summary>
    public Flag? Fault { get; private init; }

    public static ViewAnalysis Of(WindowSlots window) => Guard(() =>
    {
        // Most windows have no hole, and need no second copy.
        Holes holes = default;
        ReadOnlyMemory<double> record = window.Values.Span.ContainsAny(double.NaN, double.PositiveInfinity, double.NegativeInfinity)
            ? window.Prepare(out holes)
            : window.Values;
        return new(Analyzer.Analyze(record.Span, window.Options), holes, window.Since, window.Newest);
    });

    public static ViewAnalysis Of(RunView run) => Guard(() => new(run.Analyze(), run.Holes, run.Since, run.Until));

    public static Flag FaultOf(Exception error) =>
        new(
            FlagCodes.Fault,
            $"These readings could not be analysed ({error.Message.TrimEnd('.')}); check their size and scale, then reset the channel.");

    /// <summary>One channel's failure stays its own.</summary>
    public static ViewAnalysis Guard(Func<ViewAnalysis> analyze)
    {
        try
        {
            return analyze();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Empty with { Fault = FaultOf(error) };
        }
    }
}
