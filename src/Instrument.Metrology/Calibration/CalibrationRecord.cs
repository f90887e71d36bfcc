using System.Text.Json;
using Instrument.Core.Stands;

namespace Instrument.Metrology.Calibration;

/// <summary>What is known of a calibration before its first point. It is stored as JSON.</summary>
/// <param name="Item">What is calibrated, such as its serial number.</param>
/// <param name="Started">When it began.</param>
/// <param name="Planned">How many points it is to have.</param>
/// <param name="Fingerprint">Of the plan and the stand file, so that only the same calibration is resumed.</param>
/// <param name="Rule">The decision rule.</param>
/// <param name="Facts">For the certificate.</param>
public sealed record CalibrationHeader(
    string? Item, DateTimeOffset Started, int Planned, string Fingerprint, AcceptanceRule Rule, CertificateFacts Facts)
{
    /// <summary>The unit of the set values.</summary>
    public string? SetUnit { get; init; }

    /// <summary>The degree of the fitted correction.</summary>
    public int Degree { get; init; } = 1;

    /// <summary>Where this is the state as left, the calibration that has the state as found.</summary>
    public long? AsFound { get; init; }

    /// <summary>How each point is taken, in words.</summary>
    public string Procedure { get; init; } = "";

    public string Program { get; init; } = ProgramVersion.Current;

    public string PlanText { get; init; } = "";
}

/// <summary>A calibration as far as it has come.</summary>
public sealed record CalibrationRecord(long Id, CalibrationHeader Header, IReadOnlyList<CalibrationPoint> Points)
{
    /// <summary>The record that <see cref="CalibrationHeader.AsFound"/> names.</summary>
    public CalibrationRecord? AsFound { get; init; }

    public bool IsComplete => Points.Count >= Header.Planned;

    /// <summary>The worst of its points, and no pass while any is missing. Null without a tolerance.</summary>
    public Outcome? Outcome => Points.Max(point => point.Outcome) is { } worst && !IsComplete && worst < Calibration.Outcome.Undecided
        ? Calibration.Outcome.Undecided
        : Points.Max(point => point.Outcome);

    public DateTimeOffset Ended => Points.Count > 0 ? Points[^1].Time : Header.Started;

    /// <summary>One for each range.</summary>
    public IReadOnlyList<RangeSummary> Summaries() =>
        [.. Points.GroupBy(point => (point.Place.Range, point.Unit)).Select(points => RangeSummary.Of([.. points], Header.Degree))];

    /// <summary>From the stored texts.</summary>
    public static CalibrationRecord Parse(long id, string header, IEnumerable<string> points) => new(
        id,
        JsonSerializer.Deserialize<CalibrationHeader>(header, CalibrationJson.Stored)!,
        [.. points.Select(point => JsonSerializer.Deserialize<CalibrationPoint>(point, CalibrationJson.Stored)!)]);
}
