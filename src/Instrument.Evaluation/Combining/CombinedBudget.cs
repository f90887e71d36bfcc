using Instrument.Metrology.Budgets;
using Instrument.Statistics;

namespace Instrument.Evaluation.Combining;

/// <summary>What <c>combine</c> gives.</summary>
/// <param name="Name">The measured quantity's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Model">The formula.</param>
/// <param name="P">The coverage probability.</param>
/// <param name="Gum">By the law of propagation.</param>
/// <param name="Kurtosis">By the kurtosis method.</param>
/// <param name="MonteCarlo">By random trials.</param>
/// <param name="Inputs">The inputs that the model uses.</param>
/// <param name="Contributions">The independent parts of the GUM's u; a correlated group is one.</param>
/// <param name="Correlations">The matrix of each correlated group.</param>
/// <param name="Flags">What a user should know before relying on it.</param>
public sealed record CombinedBudget(
    string Name,
    string? Unit,
    string Model,
    double P,
    GumResult Gum,
    KurtosisResult Kurtosis,
    MonteCarloResult MonteCarlo,
    IReadOnlyList<EvaluatedInput> Inputs,
    IReadOnlyList<Contribution> Contributions,
    IReadOnlyList<GroupCorrelation> Correlations,
    IReadOnlyList<Flag> Flags);

/// <summary>
/// An input's estimate, its standard uncertainty with every term in it, the number of its readings, and the model's slope for it.
/// </summary>
public sealed record EvaluatedInput(string Name, string? Unit, double Value, double U, long? N, double Sensitivity);

/// <summary>The correlation matrix of some inputs' errors of type A or B.</summary>
public sealed record GroupCorrelation(IReadOnlyList<string> Inputs, string Type, IReadOnlyList<IReadOnlyList<double>> R);
