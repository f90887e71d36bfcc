using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>
/// A fit to points with stated uncertainties in y and in x (ISO/TS 28037). Each round refers the errors of x to y
/// through the slope at the best estimate of the true x, which is Gauss-Newton on the whole problem.
/// </summary>
internal sealed class StatedFit(IFitModel model, FitPoints points, IReadOnlyList<Regressor> regressors, FitOptions options)
{
    private const int MaxRounds = 200;

    private readonly Matrix<double>? _ofY = CovarianceOf(options.Uncertainties, options.Covariance, points, "y");
    private readonly Matrix<double>?[] _ofX = [.. regressors.Select(x => CovarianceOf(x.Uncertainties, x.Covariance, points, x.Name))];

    public static bool Applies(IReadOnlyList<Regressor> regressors, FitOptions options) =>
        options.Uncertainties is not null || options.Covariance is not null
        || regressors.Any(x => x.Uncertainties is not null || x.Covariance is not null);

    public Solution Solve(Vector<double> parameters)
    {
        double[][] trueX = [.. points.X];
        for (int round = 0; round < MaxRounds; round++)
        {
            (double[] values, double[][] columns) = model.Linearise(trueX, parameters);
            Vector<double>?[] slopes = [.. _ofX.Select((covariance, r) => covariance is null ? null : Slopes(trueX, r, parameters))];
            Vector<double> miss = Dense(points.Y) - Dense(values);
            Matrix<double>? total = _ofY;
            foreach ((int r, Vector<double>? slope) in slopes.Index().Where(slope => slope.Item is not null))
            {
                miss -= slope!.PointwiseMultiply(Dense(points.X[r]) - Dense(trueX[r]));
                Matrix<double> by = Matrix<double>.Build.DiagonalOfDiagonalVector(slope);
                total = total is null ? by * _ofX[r]! * by : total + (by * _ofX[r]! * by);
            }

            Matrix<double> whiten = Whitening(total!);
            Basis basis = new(Array.ConvertAll(columns, column => (whiten * Dense(column)).ToArray()));
            double[] left = (whiten * miss).ToArray();
            Vector<double> change = basis.Remove(left);
            parameters += basis.ToParameters * change;
            Vector<double> pull = whiten.TransposeThisAndMultiply(Dense(left));
            trueX = [.. points.X.Select((x, r) => slopes[r] is { } slope
                ? (Dense(x) + (_ofX[r]! * slope.PointwiseMultiply(pull))).ToArray()
                : x)];

            // The change is in standard uncertainties.
            if (round > 0 && basis.FirstDependent is null && change.L2Norm() < 1e-7 + (1e-14 * (whiten * Dense(points.Y)).L2Norm()))
            {
                return Finish(basis, whiten, parameters) with { ChiSquare = Vectors.SumOfSquares(left) };
            }
        }

        throw new FitException("The fit does not converge: the uncertainties of x are too large for the points' spread. Check them.");
    }

    private static Vector<double> Dense(double[] values) => Vector<double>.Build.Dense(values);

    private static Matrix<double>? CovarianceOf(
        IReadOnlyList<double>? each, IReadOnlyList<IReadOnlyList<double>>? whole, FitPoints points, string name)
    {
        int[] at = points.Indices;
        if (each is not null && Array.FindIndex(at, i => !(each[i] >= 0 && Readings.IsValid(each[i]))) is >= 0 and int bad)
        {
            throw new FitException($"The uncertainty of {name} at point {at[bad] + 1} is missing or negative.");
        }

        Matrix<double>? own = each is null ? null : Matrix<double>.Build.Diagonal(at.Length, at.Length, i => each[at[i]] * each[at[i]]);
        Matrix<double>? shared = whole is null ? null : Matrix<double>.Build.Dense(at.Length, at.Length, (a, b) => whole[at[a]][at[b]]);
        return own is null || shared is null ? own ?? shared : shared + own;
    }

    private Matrix<double> Whitening(Matrix<double> covariance)
    {
        Vector<double> variances = covariance.Diagonal();
        if (!(variances.Minimum() > 0))
        {
            throw new FitException(
                $"Point {points.Indices[variances.MinimumIndex()] + 1} has no uncertainty, so it cannot be weighed. Give it one.");
        }

        try
        {
            return covariance.Storage.IsDense
                ? covariance.Cholesky().Factor.Inverse()
                : Matrix<double>.Build.DiagonalOfDiagonalVector(1 / variances.PointwiseSqrt());
        }
        catch (ArgumentException)
        {
            throw new FitException("The covariance of the points is not positive definite.");
        }
    }

    private Vector<double> Slopes(double[][] x, int regressor, Vector<double> parameters)
    {
        double step = 1e-5 * (points.X[regressor].Max() - points.X[regressor].Min());
        Vector<double> At(double shift) =>
            Dense(model.Linearise(
                [.. x.Select((values, r) => r == regressor ? Array.ConvertAll(values, v => v + shift) : values)], parameters).Values);
        return (At(step) - At(-step)) / (2 * step);
    }

    private Solution Finish(Basis basis, Matrix<double> whiten, Vector<double> parameters)
    {
        Matrix<double> covariance = basis.Carry(Matrix<double>.Build.DenseIdentity(parameters.Count));
        Vector<double> Response(Vector<double> shift) => basis.ToParameters * basis.Remove((whiten * shift).ToArray());
        Vector<double> values = Dense(model.Linearise(points.X, parameters).Values);
        double k = StudentDistribution.NormalFactor(options.CoverageProbability);
        return new("stated", parameters, covariance, covariance * (k * k), (Dense(points.Y) - values).ToArray())
        {
            Offset = Response(Vector<double>.Build.Dense(points.Count, 1)),
            Gain = Response(values),
        };
    }
}
