using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>A function of the regressors with parameters to be fitted. The parameters are whichever keep the arithmetic exact.</summary>
internal interface IFitModel
{
    /// <summary>The terms as the user knows them.</summary>
    IReadOnlyList<(string Name, int Power)> Terms { get; }

    /// <summary>The matrix that takes the parameters to those terms.</summary>
    Matrix<double> ToTerms { get; }

    double Value(double[] x, Vector<double> parameters);

    /// <summary>By the parameters.</summary>
    Vector<double> Gradient(double[] x, Vector<double> parameters);

    /// <summary>The value at every point, and one column of the gradient for each parameter.</summary>
    (double[] Values, double[][] Columns) Linearise(double[][] x, Vector<double> parameters);
}

/// <summary>The parameters of a fit.</summary>
/// <param name="Method">How their uncertainty was found.</param>
/// <param name="Values">Their values.</param>
/// <param name="Covariance">Their covariance.</param>
/// <param name="Expanded">The same with expanded uncertainties in place of standard ones.</param>
/// <param name="Residuals">Each point less the fit.</param>
internal sealed record Solution(
    string Method, Vector<double> Values, Matrix<double> Covariance, Matrix<double> Expanded, double[] Residuals)
{
    public double? ChiSquare { get; init; }

    public bool Wanders { get; init; }

    /// <summary><see cref="Expanded"/> if the source does a random walk; null where the noise was not judged.</summary>
    public Matrix<double>? ExpandedIfWandering { get; init; }

    /// <summary>How the parameters move when 1 is added to every y.</summary>
    public Vector<double> Offset { get; init; } = Values * 0;

    /// <summary>How they move when every y is doubled, to first order.</summary>
    public Vector<double> Gain { get; init; } = Values * 0;

    /// <summary>For each parameter, the share of its value that white noise of variance 1 in its column would take away.</summary>
    public Vector<double>? Attenuation { get; init; }
}
