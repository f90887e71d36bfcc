namespace Instrument.Statistics;

/// <summary>
/// Tests of significance that allow for the autocorrelation: generalised least squares on the lowest cosine coefficients
/// under every spectrum shape, mixed by restricted likelihood. Columns enter in order, so one fit tests each against those before it.
/// </summary>
internal sealed class BandRegression
{
    private readonly SpectrumShapes _shapes;
    private readonly Band _band;
    private readonly int _size;
    private readonly int[] _shortlist;

    // For each shape: what each column explains beyond those before it, its pivot, and what all of them leave.
    private readonly double[] _explained;
    private readonly double[] _pivots;
    private readonly double[] _left;

    /// <param name="record">The record's coefficients.</param>
    /// <param name="columns">Each regressor's coefficients.</param>
    /// <param name="dropped">Coefficients to leave out.</param>
    /// <param name="reach">How many coefficients beyond the usual least the band must keep.</param>
    public BandRegression(double[] record, IReadOnlyList<double[]> columns, IReadOnlySet<int> dropped, int reach = 0)
    {
        _shapes = SpectrumShapes.For(record.Length);
        _size = columns.Count;

        // The ordinary fit comes off first, so that a huge drift neither picks the band nor swamps the sums.
        double[] ordinary = OrdinaryFit(record, columns, new Band(record.Length, [.. dropped]));
        double[] residual = [.. record];
        for (int k = 0; k < _size; k++)
        {
            Vectors.MultiplyAdd(columns[k], -ordinary[k], residual, residual);
        }

        _band = Band.Of(residual, dropped, reach);
        _shortlist = Shortlist(_band.Products(residual, residual));
        _explained = new double[_shortlist.Length * _size];
        _pivots = new double[_shortlist.Length * _size];
        _left = new double[_shortlist.Length];
        FitEveryShape([.. columns, residual], ordinary);
    }

    /// <summary>
    /// The probability that noise alone gives one column (or two together) so large a share, after the columns before it.
    /// </summary>
    public double PValue(int first, int tested = 1)
    {
        int terms = first + tested;
        int nu = _band.Count - terms;
        if (nu < 2)
        {
            return 1;
        }

        double[] weights = new double[_shortlist.Length];
        double[] left = new double[_shortlist.Length];
        for (int m = 0; m < _shortlist.Length; m++)
        {
            double determinant = 1;
            left[m] = _left[m];
            for (int k = 0; k < _size; k++)
            {
                determinant *= k < terms && _pivots[(m * _size) + k] > 0 ? _pivots[(m * _size) + k] : 1;
                left[m] += k < terms ? 0 : _explained[(m * _size) + k];
            }

            weights[m] = _shapes.LogPriors[_shortlist[m]] - Math.Log(determinant)
                - (0.5 * (_shapes.LogSum(_shortlist[m], _band) + (nu * Math.Log(left[m]))));
        }

        NoiseModel.Normalise(weights);
        double p = 0;
        for (int m = 0; m < _shortlist.Length; m++)
        {
            if (weights[m] > 1e-9)
            {
                double ratio = (_explained[(m * _size) + first] + (tested == 2 ? _explained[(m * _size) + first + 1] : 0)) / left[m];
                p += weights[m] * (tested == 2
                    ? Math.Pow(1 + ratio, -nu / 2.0)
                    : StudentDistribution.RoughOutside(Math.Sqrt(nu * ratio), nu));
            }
        }

        return p;
    }

    private static double[] OrdinaryFit(double[] record, IReadOnlyList<double[]> columns, Band band)
    {
        int size = columns.Count;
        double[] normal = new double[size * size];
        double[] fit = new double[size];
        for (int a = 0; a < size; a++)
        {
            fit[a] = Vectors.Sum(band.Products(columns[a], record));
            for (int b = 0; b <= a; b++)
            {
                normal[(a * size) + b] = Vectors.Sum(band.Products(columns[a], columns[b]));
            }
        }

        Cholesky.Factor(normal, size);
        Cholesky.Forward(normal, size, fit);
        Cholesky.Backward(normal, size, fit);
        return fit;
    }

    /// <summary>
    /// Leaves out the shapes that the ordinary residual rules out. Fitting takes power from the lowest coefficients,
    /// so a shape that is high there is given more room, and so is every shape where the band is narrow.
    /// </summary>
    private int[] Shortlist(double[] power)
    {
        double[] logWeights = new double[_shapes.Count];
        for (int m = 0; m < logWeights.Length; m++)
        {
            double sum = Vectors.Dot(power, _shapes.Inverse(m, _band.End)) + 1e-280;
            logWeights[m] = _shapes.LogPriors[m] - (0.5 * (_shapes.LogSum(m, _band) + (_band.Count * Math.Log(sum))));
        }

        double top = Vectors.Max(logWeights) - (150.0 * _size / Math.Max(_band.Count, 1));
        return
        [
            .. Enumerable.Range(0, logWeights.Length).Where(m => logWeights[m] > top - (_shapes.LooksLikeWander[m] ? 14 + (3 * _size) : 9)),
        ];
    }

    /// <summary>
    /// With the residual as a last column, the factor's last row is its projection on each column, and the last pivot what is left.
    /// </summary>
    private void FitEveryShape(double[][] columns, double[] ordinary)
    {
        int size = columns.Length;
        double[]?[] products = new double[size * size][];
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[(a * size) + b] = _band.Products(columns[a], columns[b]);
            }
        }

        double[] factor = new double[size * size];
        for (int m = 0; m < _shortlist.Length; m++)
        {
            ReadOnlySpan<double> inverse = _shapes.Inverse(_shortlist[m], _band.End);
            for (int cell = 0; cell < products.Length; cell++)
            {
                factor[cell] = products[cell] is { } product ? Vectors.Dot(product, inverse) : 0;
            }

            Cholesky.Factor(factor, size);
            _left[m] = Math.Max(factor[^1] * factor[^1], 1e-280);
            for (int k = 0; k < _size; k++)
            {
                double projection = factor[(_size * size) + k];
                for (int later = k; later < _size; later++)
                {
                    projection += factor[(later * size) + k] * ordinary[later];
                }

                _explained[(m * _size) + k] = projection * projection;
                _pivots[(m * _size) + k] = factor[(k * size) + k];
            }
        }
    }
}
