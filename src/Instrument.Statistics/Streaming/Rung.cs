namespace Instrument.Statistics;

/// <summary>
/// The sums Σ (x[i+k] − x[i])² of one stream, for lags up to 63. Unlike lagged products they need no mean,
/// so they can be gathered before it is known, and a drift hardly touches them.
/// </summary>
internal sealed class Rung
{
    public const int Lags = LaggedProducts.Lags;

    private const int History = Lags - 1;

    [ThreadStatic]
    private static Memory<double> Scratch;

    // The last readings of the stream, then those that wait to be summed; NaN in holes.
    private readonly double[] _buffer;

    // Index k holds lag History − k, the order in which the kernel gives them.
    private readonly double[] _squares = new double[Lags];
    private readonly double[] _pairs = new double[Lags];
    private int _waiting;

    public Rung(int capacity)
    {
        _buffer = new double[History + capacity];
        _buffer.AsSpan(0, History).Fill(double.NaN);
    }

    /// <summary>Where the next values go; <see cref="Advance"/> then takes them.</summary>
    public Span<double> Room => _buffer.AsSpan(History + _waiting);

    public ReadOnlySpan<double> Waiting => _buffer.AsSpan(History, _waiting);

    public void Advance(int count) => _waiting += count;

    public double Pairs(int lag) => _pairs[History - lag];

    /// <summary>The mean squared difference at a lag; NaN if no pair has been seen.</summary>
    public double Variogram(int lag) => lag == 0 ? 0 : Math.Max(_squares[History - lag], 0) / Pairs(lag);

    /// <summary>Takes the waiting values into the sums.</summary>
    public void Flush()
    {
        ReadOnlySpan<double> values = _buffer.AsSpan(0, History + _waiting);
        if (Scratch.Length < 3 * values.Length)
        {
            Scratch = Vectors.Aligned(3 * _buffer.Length);
        }

        // Any nearby value serves as the origin; it only keeps the products small.
        Span<double> centred = Scratch.Span[..values.Length];
        double squares = Readings.Centre(values, values[^1], centred);
        if (double.IsNaN(squares))
        {
            SumAroundHoles(values);
        }
        else
        {
            SumWhole(centred, squares - Vectors.SumOfSquares(centred[..History]));
        }

        values[_waiting..].CopyTo(_buffer);
        _waiting = 0;
    }

    public void CopyTo(Rung other)
    {
        _buffer.AsSpan(0, History + _waiting).CopyTo(other._buffer);
        _squares.CopyTo(other._squares, 0);
        _pairs.CopyTo(other._pairs, 0);
        other._waiting = _waiting;
    }

    public void Transfer(Checkpoint state)
    {
        state.Count(ref _waiting, _buffer.Length - History);
        state.Values(_buffer.AsSpan(0, History + _waiting));
        state.Values(_squares);
        state.Values(_pairs);
    }

    private void SumWhole(ReadOnlySpan<double> centred, double total)
    {
        Span<double> products = stackalloc double[Lags];
        LaggedProducts.Add(centred[History..], centred, products);
        double lagged = total;
        for (int k = History - 1; k >= 0; k--)
        {
            lagged += (centred[k] * centred[k]) - (centred[k + _waiting] * centred[k + _waiting]);
            _squares[k] += total + lagged - (2 * products[k]);
            _pairs[k] += _waiting;
        }
    }

    private void SumAroundHoles(ReadOnlySpan<double> values)
    {
        int last = values.Length - 1;
        while (last >= History && double.IsNaN(values[last]))
        {
            last--;
        }

        if (last < History)
        {
            return;
        }

        Span<double> centred = Scratch.Span[..values.Length];
        Span<double> squared = Scratch.Span.Slice(values.Length, values.Length);
        Span<double> present = Scratch.Span.Slice(2 * values.Length, values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            bool isHole = double.IsNaN(values[i]);
            centred[i] = isHole ? 0 : values[i] - values[last];
            present[i] = isHole ? 0 : 1;
            squared[i] = centred[i] * centred[i];
        }

        Span<double> products = stackalloc double[Lags];
        LaggedProducts.Add(centred[History..], centred, products);
        Vectors.MultiplyAdd(products, -2, _squares, _squares);
        LaggedProducts.Add(squared[History..], present, _squares);
        LaggedProducts.Add(present[History..], squared, _squares);
        LaggedProducts.Add(present[History..], present, _pairs);
    }
}
