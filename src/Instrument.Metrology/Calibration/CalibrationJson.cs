using System.Text.Json;
using System.Text.Json.Serialization;
using Instrument.Core.Json;
using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Metrology.Calibration;

/// <summary>The JSON of a calibration. Programs rely on these names.</summary>
public sealed record CalibrationJson(
    long Id,
    string? Item,
    string? Verdict,
    bool Complete,
    DateTimeOffset Started,
    DateTimeOffset Ended,
    string Rule,
    IEnumerable<PointJson> Points,
    IReadOnlyList<RangeSummary> Ranges,
    CalibrationJson? AsFound)
{
    /// <summary>For the stored header and points, whose enums are kept by name.</summary>
    public static JsonSerializerOptions Stored { get; } = JsonStyle.Configure(new() { Converters = { new JsonStringEnumConverter() } });

    public static CalibrationJson From(CalibrationRecord record) => new(
        record.Id,
        record.Header.Item,
        record.Outcome is { } outcome ? AcceptanceRule.WordOf(outcome) : null,
        record.IsComplete,
        record.Header.Started,
        record.Ended,
        record.Header.Rule.Text,
        record.Points.Select(point => new PointJson(point)),
        record.Summaries(),
        record.AsFound is null ? null : From(record.AsFound));
}

public sealed class PointJson(CalibrationPoint point)
{
    public double Set => point.Place.Set;

    public string? Section => point.Place.Section;

    public string? Direction => point.Place.Direction == Calibration.Direction.None ? null : point.Place.Direction.Word();

    public DateTimeOffset Time => point.Time;

    public string? Unit => point.Unit;

    public double? Reading => point.Reading;

    public double? Reference => point.Reference;

    public string? ReferenceUnit => point.ReferenceUnit;

    public long N => point.N;

    public EstimateJson? Error => point.Error is { } error ? EstimateOf(error) : null;

    /// <summary>The reading with its uncertainty, in a sweep that has no error.</summary>
    public EstimateJson? Response => point is { Error: null, Reading: { } reading } ? EstimateOf(reading) : null;

    public IReadOnlyList<Contribution>? Budget => point.Uncertainty?.Contributions;

    public double? Tolerance => point.Tolerance;

    public double? AcceptanceLimit => point.AcceptanceLimit;

    public double? Tur => point.Tur;

    public double? Probability => point.Probability;

    public string? Verdict => point.Outcome is { } outcome ? AcceptanceRule.WordOf(outcome) : null;

    public IReadOnlyList<Flag> Flags => point.Flags;

    public IReadOnlyList<AmbientValue> Ambient => point.Ambient;

    public long? Measurement => point.Measurement;

    private EstimateJson EstimateOf(double value) =>
        new(value, point.Uncertainty?.U, point.Uncertainty?.K, point.Uncertainty?.HalfWidth, point.Uncertainty?.Nu);
}

/// <summary>An estimate whose uncertainty may be unknown.</summary>
public sealed record EstimateJson(double Value, double? U, double? K, double? HalfWidth, double? Nu);
