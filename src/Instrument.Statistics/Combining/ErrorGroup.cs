using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>One error of one input of a model.</summary>
/// <param name="Input">The input's place among the model's, from 0.</param>
/// <param name="U">The standard uncertainty.</param>
/// <param name="Law">The error's distribution.</param>
/// <param name="Nu">The degrees of freedom of <paramref name="U"/>.</param>
public sealed record ErrorTerm(int Input, double U, ErrorLaw Law, double Nu = double.PositiveInfinity)
{
    /// <summary>The standard uncertainty.</summary>
    [JsonIgnore]
    public double StandardUncertainty => U;

    /// <summary>Whether the error follows Student's t: it is normal, with finite degrees of freedom.</summary>
    [JsonIgnore]
    public bool IsStudent => Law.IsNormal && double.IsFinite(Nu) && U > 0;
}

/// <summary>Errors that may be correlated with each other, and with nothing else. A group enters a budget as one term.</summary>
public sealed class ErrorGroup
{
    /// <summary>What errors that cancel exactly leave of a unit variance.</summary>
    internal const double Rounding = 1e-14;

    /// <summary>A group of one error.</summary>
    public ErrorGroup(ErrorTerm term)
        : this([term], [[1]])
    {
    }

    /// <summary>A group of correlated errors.</summary>
    /// <param name="terms">The errors.</param>
    /// <param name="correlation">Their correlation matrix, row by row. It may be singular.</param>
    /// <exception cref="ArgumentException">No errors can have this matrix.</exception>
    public ErrorGroup(IReadOnlyList<ErrorTerm> terms, IReadOnlyList<IReadOnlyList<double>> correlation)
    {
        ArgumentNullException.ThrowIfNull(terms);
        if (terms.Count == 0 || !terms.All(term => term is { Input: >= 0, U: >= 0 and < double.PositiveInfinity, Nu: > 0 }))
        {
            throw new ArgumentException("A group needs terms, each with a finite u and degrees of freedom above zero.", nameof(terms));
        }

        (Terms, Correlation) = IsPossible(correlation) && correlation.Count == terms.Count
            ? (terms, correlation)
            : throw new ArgumentException(
                "The correlation matrix must have a row for each term, and be symmetric and positive semi-definite.", nameof(correlation));
    }

    /// <summary>The errors.</summary>
    public IReadOnlyList<ErrorTerm> Terms { get; }

    /// <summary>Their correlation matrix.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Correlation { get; }

    /// <summary>The group's degrees of freedom: the minTrials that any of its errors has.</summary>
    public double Nu => Terms.Min(term => term.U > 0 ? term.Nu : double.PositiveInfinity);

    /// <summary>Whether any quantities can be correlated like this.</summary>
    public static bool IsPossible(IReadOnlyList<IReadOnlyList<double>> correlation)
    {
        ArgumentNullException.ThrowIfNull(correlation);
        int size = correlation.Count;
        bool IsSound(int i) => correlation[i][i] == 1
            && Enumerable.Range(0, i).All(j => Math.Abs(correlation[i][j]) <= 1 && Math.Abs(correlation[i][j] - correlation[j][i]) < 1e-12);
        return size > 0 && correlation.All(row => row.Count == size) && Enumerable.Range(0, size).All(IsSound)
            && (size <= 2
                || Matrix<double>.Build.Dense(size, size, (i, j) => correlation[i][j])
                    .Evd(Symmetricity.Symmetric).EigenValues
                    .All(value => value.Real > -1e-9));
    }

    /// <summary>The standard deviation of a sum of the errors, each standardised and then multiplied by its weight.</summary>
    internal double Spread(double[] weights)
    {
        double scale = weights.Max(Math.Abs);
        double[] unit = [.. weights.Select(weight => weight / scale)];
        return scale > 0 && unit.Select((weight, i) => weight * CovarianceWithSum(i, unit)).Sum() is > Rounding and var variance
            ? scale * Math.Sqrt(variance)
            : 0;
    }

    internal double CovarianceWithSum(int term, double[] weights) => weights.Select((weight, j) => weight * Correlation[term][j]).Sum();

    internal double[] Weights(double[] sensitivities) => [.. Terms.Select(term => term.U == 0 ? 0 : sensitivities[term.Input] * term.U)];
}
