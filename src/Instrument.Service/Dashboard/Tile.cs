using Instrument.Service.Channels;
using Instrument.Service.Reports;
using Instrument.Service.Results;

namespace Instrument.Service.Dashboard;

/// <summary>One channel of the overview.</summary>
internal sealed record Tile(string Name, string? Unit, string Device, string State, Readout Window, Readout Run)
{
    private const int TracePoints = 80;
    private const int TraceHeight = 99;

    /// <summary>The time of the newest reading.</summary>
    public DateTimeOffset? Time { get; init; }

    public DateTimeOffset? WindowStart { get; init; }

    public DateTimeOffset? RunStart { get; init; }

    public double? Interval { get; init; }

    public bool Stale { get; init; }

    public bool Nulled { get; init; }

    public bool Alarm { get; init; }

    public string? Verdict { get; init; }

    /// <summary>The limits, and which view they judge.</summary>
    public string? Limits { get; init; }

    /// <summary>Why the verdict is what it is.</summary>
    public string? Reason { get; init; }

    /// <summary>What of note was taken out of the window, in a few words.</summary>
    public string Removed { get; init; } = "";

    /// <summary>The lowest reading of each part of the window, from 0 to 99; null in a gap.</summary>
    public IReadOnlyList<int?> Low { get; init; } = [];

    public IReadOnlyList<int?> High { get; init; } = [];

    public static Tile Of(LiveChannel channel)
    {
        LiveResult result = channel.Result;
        Trace trace = Trace.Of(channel.Readings, TracePoints);
        (double? bottom, double? top) = (trace.Min.Min(), trace.Max.Max());
        int? Scaled(double? value) => value is null ? null : top > bottom ? (int)Math.Round(TraceHeight * ((value - bottom) / (top - bottom)).GetValueOrDefault()) : TraceHeight / 2;
        return new(result.Name, result.Unit, result.Device, result.State, Readout.Of(result, result.Unit), Readout.Of(result.Run, result.Unit))
        {
            Time = result.Time,
            WindowStart = StartOf(result, ofRun: false),
            RunStart = StartOf(result, ofRun: true),
            Interval = result.SampleInterval,
            Stale = result.IsStale,
            Nulled = result.Zero is not null,
            Alarm = result.Alarms.Count > 0,
            Verdict = result.Conformity?.Verdict,
            Limits = result.Conformity is { } judged ? ResultStatement.Limits(judged, result.Unit) + (channel.Readings.Definition.Limits.OnRun ? ", on the run" : "") : null,
            Reason = result.Conformity?.Text,
            Removed = RemovedFrom(result),
            Low = [.. trace.Min.Select(Scaled)],
            High = [.. trace.Max.Select(Scaled)],
        };
    }

    /// <summary>Half an interval before a view's first reading, so that rounding cannot move that out of a period; null while it has none.</summary>
    public static DateTimeOffset? StartOf(LiveResult result, bool ofRun) => (ofRun ? result.RunSince : result.WindowSince)?.AddSeconds(-(result.SampleInterval ?? 0) / 2);

    private static string RemovedFrom(LiveResult result)
    {
        string?[] parts =
        [
            result.Zero is null ? null : "null",
            result.Cleaning.Outliers switch { 0 => null, 1 => "1 outlier", var count => $"{count} outliers" },
            result.Cleaning.Tones switch
            {
                [] => null,
                [var tone] when result.SampleInterval is not null => $"{Notation.Digits(tone.Frequency, 3, "Hz")} tone",
                [_] => "a tone",
                var tones => $"{tones.Count} tones",
            },
            result.Cleaning.TrendDegree > 0 ? "trend" : null,
        ];
        return parts.Any(part => part is not null) ? $"Removed: {string.Join(", ", parts.OfType<string>())}" : "";
    }
}
