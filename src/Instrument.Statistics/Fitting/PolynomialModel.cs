using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>A constant and powers of each regressor. Inside, each regressor runs from −1 to 1, so that no digits are lost.</summary>
internal sealed class PolynomialModel : IFitModel
{
    private readonly List<(int Regressor, int Power)> _powers = [(0, 0)];
    private readonly (double Centre, double Half)[] _spans;

    public PolynomialModel(IReadOnlyList<Regressor> regressors, double[][] x)
    {
        _spans = [.. x.Select(values => Readings.Extremes(values))
            .Select(range => ((range.Low + range.High) / 2, (range.High - range.Low) / 2))];
        _powers.AddRange(regressors.SelectMany((regressor, r) => Enumerable.Range(1, regressor.Degree).Select(power => (r, power))));
        Terms = _powers.ConvertAll(term => (term.Power == 0 ? "constant" : regressors[term.Regressor].Name, term.Power));
        ToTerms = Matrix<double>.Build.Dense(_powers.Count, _powers.Count, (row, column) =>
        {
            ((int into, int power), (int r, int inner)) = (_powers[row], _powers[column]);
            double shift = (regressors[r].Origin - _spans[r].Centre) / _spans[r].Half;
            return power > inner || (power > 0 && into != r)
                ? 0
                : SpecialFunctions.Binomial(inner, power) * Math.Pow(shift, inner - power) / Math.Pow(_spans[r].Half, power);
        });
    }

    public IReadOnlyList<(string Name, int Power)> Terms { get; }

    public Matrix<double> ToTerms { get; }

    /// <summary>The parameter of a regressor's first power.</summary>
    public int SlopeOf(int regressor) => _powers.IndexOf((regressor, 1));

    public double HalfRange(int regressor) => _spans[regressor].Half;

    public double Value(double[] x, Vector<double> parameters) => Gradient(x, parameters) * parameters;

    public Vector<double> Gradient(double[] x, Vector<double> parameters) => Vector<double>.Build.DenseOfEnumerable(
        _powers.Select(term => Math.Pow((x[term.Regressor] - _spans[term.Regressor].Centre) / _spans[term.Regressor].Half, term.Power)));

    public (double[] Values, double[][] Columns) Linearise(double[][] x, Vector<double> parameters)
    {
        double[] values = new double[x[0].Length];
        double[][] columns = new double[_powers.Count][];
        for (int k = 0; k < columns.Length; k++)
        {
            (int r, int power) = _powers[k];
            double[] column = columns[k] = GC.AllocateUninitializedArray<double>(values.Length);
            if (power == 0)
            {
                Array.Fill(column, 1);
            }
            else if (power == 1)
            {
                Vectors.Subtract(x[r], _spans[r].Centre, column);
                Vectors.Multiply(column, 1 / _spans[r].Half, column);
            }
            else
            {
                Vectors.Multiply(columns[k - 1], columns[k - power + 1], column);
            }

            Vectors.MultiplyAdd(column, parameters[k], values, values);
        }

        return (values, columns);
    }
}
