using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>Finds the least-squares parameters of a non-linear function by Levenberg and Marquardt's method.</summary>
internal static class Descent
{
    private const int MaxSteps = 150;
    private const int MaxScouted = 400;

    /// <summary>Parameters without a start are tried at the sizes that the points suggest, on a sample of the points.</summary>
    public static double[] Start(MeasurementModel function, IReadOnlyList<FitParameter> parameters, FitPoints points)
    {
        if (parameters.All(parameter => parameter.Start is not null))
        {
            return [.. parameters.Select(parameter => parameter.Start!.Value)];
        }

        double[] Thin(double[] values) => [.. values.Where((_, i) => i % ((values.Length / MaxScouted) + 1) == 0)];
        (double[] y, double[][] x) = (Thin(points.Y), Array.ConvertAll(points.X, Thin));
        double[] sizes = [1, y[^1], y[0] - y[^1], y[^1] - y[0], .. x.SelectMany(Sizes)];
        string[] names = [.. parameters.Select(parameter => parameter.Name)];
        Random random = new(1);
        (double[] Values, double Left) best = ([.. parameters.Select(parameter => parameter.Start ?? 1)], double.PositiveInfinity);
        for (int trial = 0; trial < 12 * parameters.Count * parameters.Count; trial++)
        {
            double[] start = [.. parameters.Select(parameter => parameter.Start ?? sizes[random.Next(sizes.Length)])];
            (Vector<double> found, double left, _) = Run(new(function, names, start), x, y, Vector<double>.Build.Dense(start), 30);
            best = left < best.Left * (1 - 1e-6) ? (found.ToArray(), left) : best;
        }

        return best.Values;
    }

    public static Vector<double> Solve(FunctionModel model, FitPoints points, Vector<double> start)
    {
        (Vector<double> found, double left, bool hasConverged) = Run(model, points.X, points.Y, start, MaxSteps);
        if (!double.IsFinite(left))
        {
            throw new FitException("The model has no value at some of the points. Check it, or give its parameters other start values.");
        }

        return hasConverged
            ? found
            : throw new FitException(
                "The fit does not converge: the points may not follow the model. Check it, or give start values near the answer.");
    }

    private static double[] Sizes(double[] x)
    {
        double range = x.Max() - x.Min();
        return [range / 4, range / 30, 4 / range, x.Average()];
    }

    private static (Vector<double> Found, double Left, bool HasConverged) Run(
        FunctionModel model, double[][] x, double[] y, Vector<double> parameters, int steps)
    {
        double[] Miss(double[] values)
        {
            Vectors.MultiplyAdd(values, -1, y, values);
            return values;
        }

        int size = parameters.Count;
        double damping = 1e-6;
        double left = double.PositiveInfinity;
        double rounding = 1e-28 * Vectors.SumOfSquares(y);
        for (int step = 0; step < steps; step++)
        {
            (double[] values, double[][] columns) = model.Linearise(x, parameters);
            double[] miss = Miss(values);
            left = Vectors.SumOfSquares(miss);
            Vector<double> norms = Vector<double>.Build.Dense(size, k => Math.Max(Vectors.Norm(columns[k]), 1e-150));
            if (!double.IsFinite(left + norms.Sum()))
            {
                return (parameters, double.PositiveInfinity, false);
            }

            Matrix<double> normal =
                Matrix<double>.Build.Dense(size, size, (a, b) => Vectors.Dot(columns[a], columns[b]) / norms[a] / norms[b]);
            Vector<double> pull = Vector<double>.Build.Dense(size, k => Vectors.Dot(columns[k], miss) / norms[k]);
            Vector<double> Step(double by) => (normal + Matrix<double>.Build.DenseDiagonal(size, by)).Solve(pull);

            // Done once a full step would move the parameters by a small part of their uncertainty.
            if (Step(1e-14) * pull <= (1e-6 * left / y.Length) + rounding)
            {
                return (parameters, left, true);
            }

            while (!(Vectors.SumOfSquares(Miss(model.Values(x, parameters + (Step(damping) / norms)))) < left))
            {
                if ((damping *= 10) > 1e8)
                {
                    return (parameters, left, Step(1e-14) * pull <= (0.01 * left / y.Length) + (1e6 * rounding));
                }
            }

            parameters += Step(damping) / norms;
            damping = Math.Max(damping / 10, 1e-14);
        }

        return (parameters, left, false);
    }
}
