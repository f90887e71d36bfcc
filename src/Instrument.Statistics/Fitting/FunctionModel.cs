using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>Any function of the regressors and its parameters, with derivatives by central differences.</summary>
internal sealed class FunctionModel(MeasurementModel function, IReadOnlyList<string> names, double[] start) : IFitModel
{
    // A parameter that passes through zero still needs a step that shows.
    private readonly double[] _least = Array.ConvertAll(start, value => value == 0 ? 1e-3 : 1e-3 * Math.Abs(value));

    public IReadOnlyList<(string Name, int Power)> Terms { get; } = [.. names.Select(name => (name, 0))];

    public Matrix<double> ToTerms => Matrix<double>.Build.DenseIdentity(names.Count);

    public double Value(double[] x, Vector<double> parameters) => function.ValueAt([.. x, .. parameters]);

    public Vector<double> Gradient(double[] x, Vector<double> parameters) =>
        Vector<double>.Build.DenseOfEnumerable(
            Linearise(Array.ConvertAll(x, value => new[] { value }), parameters).Columns.Select(column => column[0]));

    public double[] Values(double[][] x, Vector<double> parameters)
    {
        double[] values = new double[x[0].Length];
        function.Evaluate([.. x, .. parameters.Select(parameter => Generate.Repeat(values.Length, parameter))], values);
        return values;
    }

    public (double[] Values, double[][] Columns) Linearise(double[][] x, Vector<double> parameters)
    {
        double[][] columns = new double[parameters.Count][];
        for (int k = 0; k < columns.Length; k++)
        {
            Vector<double> step = parameters * 0;
            step[k] = 1e-5 * Math.Max(Math.Abs(parameters[k]), _least[k]);
            columns[k] = Values(x, parameters + step);
            Vectors.MultiplyAdd(Values(x, parameters - step), -1, columns[k], columns[k]);
            Vectors.Multiply(columns[k], 0.5 / step[k], columns[k]);
        }

        return (Values(x, parameters), columns);
    }
}
