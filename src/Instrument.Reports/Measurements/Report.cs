using System.Security.Cryptography;
using Instrument.Core.Stands;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;

namespace Instrument.Reports.Measurements;

/// <summary>The contents of a measurement report.</summary>
/// <param name="Channels">The results.</param>
/// <param name="Source">Where the readings are, and how they were read.</param>
/// <param name="Events">The journal of the period.</param>
public sealed record Report(
    IReadOnlyList<ReportedChannel> Channels, IReadOnlyList<(string Label, string? Text)> Source, IReadOnlyList<StandEvent> Events)
{
    /// <summary>Channels beyond so many get no plots: a browser takes a second to draw a few.</summary>
    public const int MaxPlotted = 64;

    public const int MaxEvents = 500;

    // A wider matrix does not fit the page, and its channels must all be in memory at once.
    private const int MaxCorrelated = 12;
    public const int MaxCorrelatedReadings = 2_000_000;

    public CorrelationTable? Correlation { get; init; }

    /// <param name="path">A measurement file, or <c>-</c> for standard input.</param>
    /// <param name="stored">What was read from it.</param>
    /// <param name="reading">The options that it was read with, as they were typed.</param>
    /// <param name="request">What the user asked for.</param>
    public static Report OfFile(string path, Dataset stored, IReadOnlyList<string> reading, ReportRequest request)
    {
        (stored, string[] terms) = request.WithTerms(stored);
        ReportedChannel[] channels = [.. stored.Channels.Select((channel, index) =>
            ReportedChannel.From(channel, request.Analysis, request.Stand ?? new(), [path, .. reading, .. terms], Parts(index, stored.Channels.Count)))];
        (string, string?)[] source = [("file", path == "-" ? "standard input" : path), ("SHA-256 of the file", HashOfFile(path)), .. ReadNoteLines.Of(stored)];
        return new(channels, source, []) { Correlation = Correlate(stored.Channels, request.Analysis) };
    }

    public static CorrelationTable? Correlate(IReadOnlyList<DatasetChannel> channels, AnalysisSettings settings) =>
        channels.Count is > 1 and <= MaxCorrelated
        && channels.All(channel => channel.Streamed is null)
        && channels.Sum(channel => (long)channel.Readings.Length) is > 0 and <= MaxCorrelatedReadings
            ? Dataset.Correlate(channels, settings)
            : null;

    /// <summary>The channels share a budget of points, which keeps the file small.</summary>
    public static int Parts(int index, int channels) => index < MaxPlotted ? Math.Clamp(8000 / Math.Min(channels, MaxPlotted), 100, 800) : 0;

    /// <summary>Null for a pipe, which has no length and cannot be read twice.</summary>
    private static string? HashOfFile(string path)
    {
        if (path == "-" || new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return file.CanSeek ? Convert.ToHexStringLower(SHA256.HashData(file)) : null;
    }
}
