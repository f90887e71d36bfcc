using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Instrument.Statistics;

/// <summary>A measured quantity with its uncertainty by one method. What the method cannot give is null.</summary>
public abstract record CombinedResult
{
    /// <summary>The estimate.</summary>
    public double? Value { get; init; }

    /// <summary>The combined standard uncertainty.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double? U { get; init; }

    /// <summary>The coverage factor.</summary>
    public double? K { get; init; }

    /// <summary>The expanded uncertainty.</summary>
    public double? HalfWidth { get; init; }

    /// <summary>The standard uncertainty u; the same as <see cref="U"/>.</summary>
    [JsonIgnore]
    public double? StandardUncertainty => U;

    /// <summary>The expanded uncertainty; the same as <see cref="HalfWidth"/>.</summary>
    [JsonIgnore]
    public double? ExpandedUncertainty => HalfWidth;

    /// <summary>Why a value is null.</summary>
    public string? Reason { get; init; }
}

/// <summary>The result by the law of propagation of uncertainty (JCGM 100).</summary>
public sealed record GumResult : CombinedResult
{
    /// <summary>The Welch-Satterthwaite degrees of freedom; null stands for infinity.</summary>
    public double? NuEff { get; init; }
}

/// <summary>The result by the kurtosis method of Zakharov, Neyezhmakov and Botsiura (2021).</summary>
public sealed record KurtosisResult : CombinedResult
{
    /// <summary>The excess kurtosis of the measured quantity.</summary>
    public double? Eta { get; init; }
}

/// <summary>
/// The result by propagation of distributions (JCGM 101). The half-width is that of the probabilistically symmetric interval.
/// </summary>
public sealed record MonteCarloResult : CombinedResult
{
    /// <summary>The lower end of the probabilistically symmetric interval.</summary>
    public double? Low { get; init; }

    /// <summary>Its upper end.</summary>
    public double? High { get; init; }

    /// <summary>The lower end of the shortest interval.</summary>
    public double? ShortestLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? ShortestHigh { get; init; }

    /// <summary>How many trials were made.</summary>
    public int Trials { get; init; }

    /// <summary>In how many of them the model had no finite value.</summary>
    public int FailedTrials { get; init; }

    /// <summary>Whether the figures given have settled to the digits asked for.</summary>
    public bool Stable { get; init; }

    /// <summary>The seed, with which the same result comes again.</summary>
    public int Seed { get; init; }

    /// <summary>The inputs of the first trial that failed.</summary>
    [JsonIgnore]
    public IReadOnlyList<double>? FirstFailedInputs => FirstFailure;

    internal double[]? FirstFailure { get; init; }
}

/// <summary>How long a Monte Carlo evaluation goes on.</summary>
public sealed record MonteCarloOptions
{
    /// <summary>The most trials that can be asked for; each keeps eight bytes.</summary>
    public const int MaxTrials = 100_000_000;

    /// <summary>The same as <see cref="MaxTrials"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostTrials = MaxTrials;

    /// <summary>A fixed number of trials, 1,000 or more; null for one to ten million, until the result is stable.</summary>
    public int? Trials { get; init; }

    /// <summary>The significant digits of u, 1 to 4, to which the result is to be stable.</summary>
    public int Digits { get; init; } = 2;

    /// <summary>The seed of the random numbers.</summary>
    public int Seed { get; init; } = 1;
}
