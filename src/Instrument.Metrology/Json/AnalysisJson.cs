using System.Text.Json.Serialization;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Metrology.Json;

/// <summary>The JSON of one view's statistics. Programs rely on these names.</summary>
public record AnalysisJson
{
    private readonly MeasurementResult _result;

    public AnalysisJson(MeasurementResult result) => _result = result;

    public long N => _result.N;

    public double? Mean => _result.Mean;

    public double? S => _result.TypeA.S;

    public double? UNaive => _result.TypeA.UNaive;

    public IReadOnlyList<double>? Acf => _result.TypeA.Acf;

    public long? LagCutoff => _result.TypeA.LagCutoff;

    public double? NEff => _result.TypeA.NEff;

    public double? NuEff => _result.TypeA.NuEff;

    public double? Ka => _result.TypeA.Ka;

    public double? Kb => _result.TypeA.Kb;

    [JsonPropertyName("sA")]
    public double? SA => _result.TypeA.SA;

    [JsonPropertyName("uS")]
    public double? US => _result.TypeA.US;

    [JsonPropertyName("uA")]
    public double? UA => _result.TypeA.UA;

    public Interval? Interval => _result.TypeA.Interval;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NoiseOrigin? Noise => _result.TypeA.Noise;

    public CleaningReport Cleaning => _result.TypeA.Cleaning;

    public SlopeJson? Slope => _result.TypeA.Slope is { } slope && double.IsFinite(slope.Rate + slope.HalfWidth)
        ? new(slope.Rate, slope.StandardUncertainty, slope.HalfWidth)
        : null;

    public double? Level => _result.Level;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Nominal => _result.Nominal;

    /// <summary>The mean less the nominal value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Deviation => Mean - Nominal;

    public IReadOnlyList<Flag> Flags => _result.Flags;

    public bool? Steady => _result.TypeA.Steady;

    public SettledPart? Settled => _result.TypeA.Settled;

    public Distribution? Distribution => _result.TypeA.Distribution;

    public Advice? Advice => _result.TypeA.Advice;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Budget? Budget => _result.Budget;
}

public sealed record SlopeJson(double Rate, double U, double HalfWidth);
