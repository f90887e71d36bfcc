using System.Text.Json.Serialization;

namespace Instrument.Statistics;

/// <summary>What a record says about its mean. A value that cannot be estimated is null, and a flag says why.</summary>
public record Analysis
{
    /// <summary>The number of readings used, after cleaning.</summary>
    public long N { get; init; }

    /// <summary>The mean of the cleaned readings.</summary>
    public double? Mean { get; init; }

    /// <summary>Their experimental standard deviation.</summary>
    public double? S { get; init; }

    /// <summary>s/√n, which holds for independent readings only.</summary>
    public double? UNaive { get; init; }

    /// <summary>The autocorrelation from lag 0, cut for display.</summary>
    public IReadOnlyList<double>? Acf { get; init; }

    /// <summary>The last lag before the autocorrelation first fails to be positive.</summary>
    public long? LagCutoff { get; init; }

    /// <summary>The effective number of readings, by the first-zero estimator.</summary>
    public double? NEff { get; init; }

    /// <summary>The effective degrees of freedom, by the first-zero estimator.</summary>
    public double? NuEff { get; init; }

    /// <summary>The factor from s to <see cref="SA"/>.</summary>
    public double? Ka { get; init; }

    /// <summary>The factor from s/√n to <see cref="UA"/>.</summary>
    public double? Kb { get; init; }

    /// <summary>The unbiased spread of one reading.</summary>
    [JsonPropertyName("sA")]
    public double? SA { get; init; }

    /// <summary>The standard uncertainty of <see cref="SA"/>.</summary>
    [JsonPropertyName("uS")]
    public double? US { get; init; }

    /// <summary>The type A standard uncertainty of the mean, by the first-zero estimator.</summary>
    [JsonPropertyName("uA")]
    public double? UA { get; init; }

    /// <summary>The headline, mean ± half-width: type A only.</summary>
    public Interval? Interval { get; init; }

    /// <summary>The record that the interval's noise was learned from; null if it comes from these readings alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public NoiseOrigin? Noise { get; init; }

    /// <summary>What was removed before the estimates.</summary>
    public CleaningReport Cleaning { get; init; } = new();

    /// <summary>The slope of the readings, significant or not; null where it cannot be known.</summary>
    [JsonIgnore]
    public SlopeEstimate? Slope { get; init; }

    /// <summary>The range of the level and of the readings; null without a valid reading.</summary>
    [JsonIgnore]
    public LevelRange? Levels { get; init; }

    /// <summary>What a user should know before relying on the result.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>Whether the latest readings are free of warm-up, steps and drift; null while there are too few to tell.</summary>
    public bool? Steady { get; init; }

    /// <summary>The result after the last step or the warm-up, where there was one.</summary>
    public SettledPart? Settled { get; init; }

    /// <summary>The distribution that the cleaned readings follow, and the estimator that suits it.</summary>
    public Distribution? Distribution { get; init; }

    /// <summary>How to sample, and for how long.</summary>
    public Advice? Advice { get; init; }
}
