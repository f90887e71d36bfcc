using Instrument.Service.Budgets;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Records;

/// <summary>One channel of a measurement file or a recording.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Unit">Its unit, if known.</param>
/// <param name="Readings">One for each slot, NaN in holes; empty where they were too many to keep.</param>
/// <param name="Interval">Seconds between slots, if known.</param>
/// <param name="Start">The time of the first slot, if known.</param>
/// <param name="Flags">What the source shows about the readings that their values do not.</param>
internal sealed record StoredChannel(string Name, string? Unit, ReadOnlyMemory<double> Readings, double? Interval, DateTime? Start, IReadOnlyList<Flag> Flags)
{
    /// <summary>The readings of a file too large for memory, analysed as they were read.</summary>
    public RunningAnalyzer? Streamed { get; init; }

    /// <summary>Its type B terms, and the null that its readings are net of.</summary>
    public Measurand? Measurand { get; init; }

    public ChannelResult Analyze(AnalysisSettings settings)
    {
        AnalysisOptions options = Options(settings);
        Streamed?.Options = options;
        return Result(Streamed?.Analyze() ?? Analyzer.Analyze(Readings.Span, options), options.CoverageProbability);
    }

    public AnalysisOptions Options(AnalysisSettings settings)
    {
        settings.RequireInterval(Interval);
        return settings.For(Interval, Unit);
    }

    /// <param name="analysis">Of its readings.</param>
    /// <param name="p">The budget's coverage probability, where the analysis has no interval to take it from.</param>
    public ChannelResult Result(Analysis analysis, double p = 0.95)
    {
        DateTimeOffset? end = Measurand is not null && Start is { } start ? new DateTimeOffset(start.Ticks, TimeSpan.Zero).AddSeconds(Readings.Length * (Interval ?? 0)) : null;
        return new(Name, Unit, (analysis with { Flags = [.. analysis.Flags, .. Flags] }).WithBudget(Measurand, p, end)) { SampleInterval = Interval };
    }
}
