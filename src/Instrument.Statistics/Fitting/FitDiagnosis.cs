using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Instrument.Statistics;

/// <summary>Decides which flags a fit carries.</summary>
internal sealed class FitDiagnosis(
    IFitModel model, FitPoints points, IReadOnlyList<Regressor> regressors, Basis basis, Solution solution, FitOptions options)
{
    private const int MinRecord = 20;
    private const int MaxTested = 8192;
    private const double Significance = 0.002;
    private const double MaxCorrelation = 0.95;

    private bool IsRecord => !options.Independent && solution.ChiSquare is null;

    public List<Flag> Flags()
    {
        if (solution.ChiSquare is null && Vectors.Norm(solution.Residuals) <= 1e-15 * Vectors.Norm(points.Y))
        {
            return [new(FlagWriter.Constant, "The fit leaves no scatter, so the points say nothing about its uncertainty; state theirs.")];
        }

        Flag?[] flags = [Short(), Wander(), Collinear(), Inconsistent(), .. LeftInResiduals(), .. regressors.Select((_, r) => NoisyX(r))];
        return [.. flags.OfType<Flag>()];
    }

    private static double[] Thinned(double[] values)
    {
        int width = (values.Length + MaxTested - 1) / MaxTested;
        return [.. Enumerable.Range(0, values.Length / width).Select(block => Vectors.Average(values.AsSpan(block * width, width)))];
    }

    private Flag? Short() => IsRecord && points.Count < MinRecord
        ? new("too-short", $"{points.Count} points are too few to show their own correlation, so "
            + (solution.Method == "calibrated" ? "U allows for some; say so if they are independent." : "they are taken as independent."))
        : null;

    private Flag? Wander() => solution.Wanders && points.Count >= MinRecord
        ? new(FlagWriter.Flicker, "The residuals appear to wander (1/f noise or a random walk). U allows for that, "
            + "but a term as slow as the record, such as a drift, may differ in the next one; repeat before relying on it.")
        : null;

    /// <summary>How well the other regressors' terms explain each one's values.</summary>
    private Flag? Collinear()
    {
        for (int r = regressors.Count - 1; model is PolynomialModel polynomial && regressors.Count > 1 && r >= 0; r--)
        {
            int slope = polynomial.SlopeOf(r);
            Basis others = new([.. basis.Upper.ToColumnArrays().Where((_, k) => k < slope || k >= slope + regressors[r].Degree)]);
            double[] own = basis.Upper.Column(slope).ToArray();
            double spread = Vectors.SumOfSquares(own.AsSpan(1));
            others.Remove(own);
            double correlation = Math.Sqrt(Math.Max(1 - (Vectors.SumOfSquares(own) / spread), 0));
            if (correlation > MaxCorrelation)
            {
                string rest = string.Join(" and ", regressors.Where((_, other) => other != r).Select(other => $"'{other.Name}'"));
                return new("collinear", FormattableString.Invariant($"'{regressors[r].Name}' moves with {rest} (r = {correlation:0.000}), ")
                    + "so their terms can hardly be told apart; vary it by itself, up and down.");
            }
        }

        return null;
    }

    private Flag? Inconsistent()
    {
        int nu = points.Count - solution.Values.Count;
        return solution.ChiSquare is double chi && nu > 0 && SpecialFunctions.GammaUpperRegularized(nu / 2.0, chi / 2) < 0.01
            ? new("inconsistent",
                FormattableString.Invariant($"The points lie further from the fit than their uncertainties allow (χ² = {chi:G3} ")
                + $"for {nu} degrees of freedom), so U is too small; check those uncertainties, or raise the degree.")
            : null;
    }

    /// <summary>Tries the next power of each regressor, and its rate of change, which is what a small lag adds.</summary>
    private IEnumerable<Flag> LeftInResiduals()
    {
        List<(double[] Column, Flag Flag)> trials = [];
        foreach ((Regressor regressor, double[] x) in solution.ChiSquare is null ? regressors.Zip(points.X) : [])
        {
            (double low, double high) = Readings.Extremes(x);
            int power = model is PolynomialModel ? regressor.Degree + 1 : 2;
            double[] scaled = Array.ConvertAll(x, value => ((2 * value) - low - high) / (high - low));
            double[] next = [.. scaled];
            for (int k = 1; k < power; k++)
            {
                Vectors.Multiply(next, scaled, next);
            }

            trials.Add((Thinned(next),
                new("curve", $"The residuals still curve with '{regressor.Name}', so the terms are averages over this range; "
                + (model is PolynomialModel ? "raise its degree." : "change the model."))));
            if (IsRecord && Rate(Thinned(x)) is { } rate)
            {
                trials.Add((rate, new("lag", $"The readings lag or lead '{regressor.Name}', which biases its term; "
                    + "change it more slowly, or put its sensor nearer.")));
            }
        }

        double[][] columns = Array.ConvertAll(basis.Columns, Thinned);
        return trials.Where(trial => IsSignificant(columns, trial.Column)).Select(trial => trial.Flag);
    }

    /// <summary>Null for a regressor that only rises or falls, such as time: a lag behind that is an offset.</summary>
    private static double[]? Rate(double[] x)
    {
        int reach = Math.Max(x.Length / 200, 1);
        double[] rate = [.. x.Select((_, i) => x[Math.Min(i + reach, x.Length - 1)] - x[Math.Max(i - reach, 0)])];
        return rate.Min() < 0 && rate.Max() > 0 ? rate : null;
    }

    private bool IsSignificant(double[][] columns, double[] further)
    {
        Basis wider = new([.. columns.Select(column => column.ToArray()), further]);
        if (wider.FirstDependent is not null || further.Length < columns.Length + 3)
        {
            return false;
        }

        Solution test = ScatterFit.Solve(
            wider, Thinned(solution.Residuals), options with { CoverageProbability = 1 - Significance, ExpectsWander = true });
        return Math.Pow(test.Values[columns.Length], 2) > test.Expanded[columns.Length, columns.Length];
    }

    /// <summary>White noise on a smooth x shows in its second differences, and makes each first difference undo the one before.</summary>
    private Flag? NoisyX(int r)
    {
        if (model is not PolynomialModel polynomial || solution.Attenuation is not Vector<double> attenuation)
        {
            return null;
        }

        double[] x = points.X[r];
        (double undone, double squares) = (0, 0);
        for (int i = 2; i < x.Length; i++)
        {
            double change = x[i] - x[i - 1];
            undone -= change * (x[i - 1] - x[i - 2]);
            squares += change * change;
        }

        int slope = polynomial.SlopeOf(r);
        double noise = undone / (x.Length - 2);
        double share = noise / Math.Pow(polynomial.HalfRange(r), 2) * attenuation[slope];
        bool isNoise =
            undone > 0.1 * squares && noise < 0.6 * Vectors.SquaresAbout(x, Vectors.Average(x)) / x.Length && x.Length >= 3 * MinRecord;
        return isNoise && share * Math.Abs(solution.Values[slope]) > Math.Sqrt(solution.Expanded[slope, slope]) / 3
            ? new("noisy-x", $"If the scatter of '{regressors[r].Name}' between readings is its own noise, its term is about "
                + FormattableString.Invariant(
                    $"{Math.Min(share, 1) * 100:G2} % too small, which U leaves out; average it, or vary it more."))
            : null;
    }
}
