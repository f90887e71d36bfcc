namespace Instrument.Statistics;

/// <summary>
/// A run's autocorrelation after its trend is removed. Short lags come from the ladder's squared differences, less the trend's share;
/// lags of many blocks come from the block means' own residuals.
/// </summary>
internal sealed class RunCorrelation
{
    // From this many blocks on, averaging over a block no longer blurs the curve.
    private const int LadderReach = 16;

    private readonly Ladder _ladder;
    private readonly long _block;
    private readonly long _slots;
    private readonly double _count;
    private readonly long _used;

    // Each block's Σd, and Σd² of the blocks before it.
    private readonly double[] _sums;
    private readonly double[] _squaresBefore;
    private readonly double _trendChange;
    private double[] _blockLags = [];

    /// <param name="ladder">Finished.</param>
    /// <param name="blocks">The run's blocks.</param>
    /// <param name="fitted">The regular part's value in each block.</param>
    public RunCorrelation(Ladder ladder, RunBlocks blocks, ReadOnlySpan<double> fitted)
    {
        _ladder = ladder;
        _block = blocks.Block;
        _slots = blocks.Slots;
        _count = blocks.Count;
        _used = blocks.Used;
        _sums = new double[fitted.Length];
        _squaresBefore = new double[fitted.Length + 1];
        double changes = 0;
        for (int b = 0; b < fitted.Length; b++)
        {
            int later = Math.Max(b, 1);
            double change = later < fitted.Length ? fitted[later] - fitted[later - 1] : 0;
            double count = blocks.Counts[b];
            double slopeShare = change * change * Math.Max((count * count) - 1, 0) / (12.0 * _block * _block);

            // The mean of a partly filled block belongs to an unknown moment in it, so the trend's share of it is unknown too.
            double residual = blocks.Means[b] - fitted[b];
            residual = double.IsNaN(blocks.WholeMeans[b])
                ? Math.CopySign(Math.Max(Math.Abs(residual) - Math.Abs(change / 2), 0), residual)
                : residual;
            _sums[b] = count * residual;
            _squaresBefore[b + 1] = _squaresBefore[b] + blocks.Scatters[b] + (count * ((residual * residual) - slopeShare));
            changes += count * change * change;
        }

        _trendChange = changes / _count;
    }

    public double SumOfSquares => _squaresBefore[^1];

    /// <summary>False where the trend within a block is so much larger than the noise that the noise cannot be recovered.</summary>
    public bool IsResolved => SumOfSquares > 1e-4 * _count * _trendChange && SumOfSquares > 0;

    public long Lags => _slots;

    /// <summary>The autocorrelation at a lag above zero, interpolated between the lags that were kept.</summary>
    public double At(long lag)
    {
        long spacing = Spacing(lag);
        (long below, long over) = Math.DivRem(lag, spacing);
        double r = AtGrid(below * spacing);
        return over == 0 ? r : r + ((AtGrid((below + 1) * spacing) - r) * over / spacing);
    }

    public FirstZero SumToFirstZero()
    {
        FirstZero sums = new(_used, _slots, SumOfSquares);
        for (long lag = 1; lag < _slots;)
        {
            long lags = Math.Min(Math.Max(Spacing(lag) / 4, 1), _slots - lag);
            if (!sums.Add(At(lag + (lags / 2)), lags))
            {
                break;
            }

            lag += lags;
        }

        return sums;
    }

    private bool IsOnLadder(long lag) => lag < Math.Max(Rung.Lags, LadderReach * _block);

    private long Spacing(long lag)
    {
        if (!IsOnLadder(lag))
        {
            return _block;
        }

        if (lag < Rung.Lags)
        {
            return 1;
        }

        return 1L << (int)long.Log2(2 * lag / Rung.Lags);
    }

    private double AtGrid(long lag) => (IsOnLadder(lag) ? FromLadder(lag) : FromBlocks((int)(lag / _block))) / SumOfSquares;

    /// <summary>Σ d·d at a lag is half of what the pairs' squares exceed their squared differences by.</summary>
    private double FromLadder(long lag)
    {
        int level = (int)long.Log2(Spacing(lag));
        if (level >= _ladder.Rungs.Count || _ladder.Rungs[level].Pairs((int)(lag >> level)) == 0)
        {
            return 0;
        }

        // Means of 2^level readings lack the scatter within them; each rung's own lag 1 tells how much that is.
        double variogram = _ladder.Rungs[level].Variogram((int)(lag >> level));
        for (int below = 0; below < level; below++)
        {
            variogram += _ladder.Rungs[below].Pairs(1) > 0 ? _ladder.Rungs[below].Variogram(1) / 2 : 0;
        }

        double blocks = (double)lag / _block;
        double within = (Math.Pow(4, level) - 1) / (6.0 * _block * _block);
        variogram -= _trendChange * ((blocks * blocks) + within);
        double ends = SquaresBefore(blocks) + SumOfSquares - SquaresBefore((double)(_slots - lag) / _block);
        double meanSquare = ((2 * SumOfSquares) - ends) / (2 * _count * (1 - ((double)lag / _slots)));
        double pairs = Math.Min(_ladder.Rungs[0].Pairs(Rung.Lags - 1) * (_slots - lag) / (_slots - Rung.Lags + 1), _count);
        return (level == 0 ? _ladder.Rungs[0].Pairs((int)lag) : pairs) * (meanSquare - (variogram / 2));
    }

    private double SquaresBefore(double blocks)
    {
        int whole = Math.Clamp((int)blocks, 0, _sums.Length - 1);
        double width = whole == _sums.Length - 1 ? ((double)_slots / _block) - whole : 1;
        return double.Lerp(_squaresBefore[whole], _squaresBefore[whole + 1], (blocks - whole) / width);
    }

    private double FromBlocks(int lag)
    {
        if (lag >= _blockLags.Length && lag < _sums.Length)
        {
            _blockLags = Autocorrelation.Sums(_sums, lag < 256 ? 256 : _sums.Length);
            Vectors.Multiply(_blockLags, 1.0 / _block, _blockLags);
        }

        return lag < _blockLags.Length ? _blockLags[lag] : 0;
    }
}
