using Instrument.Core.Json;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Server.Contracts;

namespace Instrument.Server.Dashboard;

/// <summary>One channel of the overview.</summary>
internal sealed record Tile(string Name, string? Unit, string Device, string State, Readout Window, Readout Run)
{
    private const int TracePoints = 80;
    private const int TraceHeight = 99;

    /// <summary>The time of the newest reading.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>Every device that its readings depend on.</summary>
    public IReadOnlyList<string> Devices { get; init; } = [];

    public double? Interval { get; init; }

    public bool Stale { get; init; }

    /// <summary>What the null in force subtracts.</summary>
    public string? Zero { get; init; }

    public bool Alarm { get; init; }

    public string? Verdict { get; init; }

    /// <summary>The view that the verdict is about.</summary>
    public string? Judged { get; init; }

    /// <summary>The limits, and which view they judge.</summary>
    public string? Limits { get; init; }

    /// <summary>Why the verdict is what it is.</summary>
    public string? Reason { get; init; }

    /// <summary>What of note was taken out of the window, in a few words.</summary>
    public string Removed { get; init; } = "";

    /// <summary>The lowest reading of each part of the window, from 0 to 99; null in a gap.</summary>
    public IReadOnlyList<int?> Low { get; init; } = [];

    public IReadOnlyList<int?> High { get; init; } = [];

    public static Tile From(ChannelSnapshot channel)
    {
        MeasurementResult window = channel.Window;
        Trace trace = Trace.From(channel, TracePoints);
        (double? bottom, double? top) = (trace.Min.Min(), trace.Max.Max());
        int? Scaled(double? value) => value is null ? null
            : top > bottom ? (int)Math.Round(TraceHeight * ((value - bottom) / (top - bottom)).GetValueOrDefault())
            : TraceHeight / 2;
        return new(channel.Name, channel.Unit, channel.Device, channel.State.Word(), Readout.From(window), Readout.From(channel.Run))
        {
            Time = window.Until,
            Devices = channel.Devices,
            Interval = window.SampleInterval,
            Stale = window.IsStale,
            Zero = channel.Zero is { } zero ? Notation.Matching(zero.Value, zero.StandardUncertainty ?? 0, channel.Unit) : null,
            Alarm = channel.Alarms.Count > 0,
            Verdict = channel.Conformity?.Verdict.Word(),
            Judged = channel.Conformity?.View.Word(),
            Limits = channel.Conformity?.Scope,
            Reason = channel.Conformity?.Reason,
            Removed = RemovedFrom(channel),
            Low = [.. trace.Min.Select(Scaled)],
            High = [.. trace.Max.Select(Scaled)],
        };
    }

    private static string RemovedFrom(ChannelSnapshot channel)
    {
        MeasurementResult result = channel.Window;
        string?[] parts =
        [
            result.TypeA.Cleaning.Outliers switch { 0 => null, 1 => "1 outlier", var count => $"{count} outliers" },
            result.TypeA.Cleaning.Tones switch
            {
                [] => null,
                [var tone] when result.SampleInterval is not null => $"{Notation.Digits(tone.Frequency, 3, "Hz")} tone",
                [_] => "a tone",
                var tones => $"{tones.Count} tones",
            },
            result.TypeA.Cleaning.TrendDegree > 0 ? "trend" : null,
        ];
        return parts.Any(part => part is not null) ? $"Removed: {string.Join(", ", parts.OfType<string>())}" : "";
    }
}
