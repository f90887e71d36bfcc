namespace Instrument.Statistics;

/// <summary>A whole run as at most 4,096 blocks, each with its count, mean and scatter. When they are used up, neighbours merge.</summary>
internal sealed class BlockMeans
{
    private const int Capacity = 4096;

    private readonly double[] _counts = new double[Capacity];
    private readonly double[] _means = new double[Capacity];
    private readonly double[] _scatters = new double[Capacity];
    private readonly double[] _outliers = new double[Capacity];
    private long _block = 1;
    private long _slots;

    /// <summary>Slots to a block.</summary>
    public long Block => _block;

    public long Slots => _slots;

    public int Length => (int)((_slots + _block - 1) / _block);

    public ReadOnlySpan<double> Counts => _counts.AsSpan(0, Length);

    public ReadOnlySpan<double> Means => _means.AsSpan(0, Length);

    /// <summary>Σ (x − block mean)².</summary>
    public ReadOnlySpan<double> Scatters => _scatters.AsSpan(0, Length);

    /// <summary>How many of each block's count are outliers, which stand at the fitted level.</summary>
    public ReadOnlySpan<double> Outliers => _outliers.AsSpan(0, Length);

    /// <summary>Makes room for so many readings, with outliers at these places among them.</summary>
    public void Expect(int readings, ReadOnlySpan<int> outliers)
    {
        MakeRoom(readings);
        foreach (int outlier in outliers)
        {
            _outliers[(_slots + outlier) / _block]++;
        }
    }

    /// <summary>Takes readings that were expected.</summary>
    public void Add(ReadOnlySpan<double> readings)
    {
        while (!readings.IsEmpty)
        {
            int index = (int)(_slots / _block);
            ReadOnlySpan<double> part = readings[..(int)Math.Min(readings.Length, _block - (_slots % _block))];
            double mean = Vectors.Sum(part) / part.Length;
            if (double.IsNaN(mean))
            {
                foreach (double reading in part)
                {
                    Merge(index, double.IsNaN(reading) ? 0 : 1, reading, 0);
                }
            }
            else
            {
                Merge(index, part.Length, mean, Vectors.SquaresAbout(part, mean));
            }

            _slots += part.Length;
            readings = readings[part.Length..];
        }
    }

    public void Skip(long slots)
    {
        MakeRoom(slots);
        _slots += slots;
    }

    public BlockMeans Clone()
    {
        BlockMeans copy = new() { _block = _block, _slots = _slots };
        Counts.CopyTo(copy._counts);
        Means.CopyTo(copy._means);
        Scatters.CopyTo(copy._scatters);
        Outliers.CopyTo(copy._outliers);
        return copy;
    }

    public void Transfer(Checkpoint state)
    {
        state.Value(ref _block);
        state.Value(ref _slots);
        Checkpoint.Require(_block > 0 && _slots >= 0 && (_slots - 1) / _block < Capacity);
        state.Values(_counts.AsSpan(0, Length));
        state.Values(_means.AsSpan(0, Length));
        state.Values(_scatters.AsSpan(0, Length));
        state.Values(_outliers.AsSpan(0, Length));
    }

    private void MakeRoom(long slots)
    {
        for (; (_slots + slots - 1) / _block >= Capacity; _block *= 2)
        {
            for (int i = 1; i < Capacity; i++)
            {
                double count = _counts[i];
                double mean = _means[i];
                double scatter = _scatters[i];
                _outliers[i / 2] += _outliers[i];
                _counts[i] = 0;
                _means[i] = 0;
                _scatters[i] = 0;
                _outliers[i] = 0;
                Merge(i / 2, count, mean, scatter);
            }
        }
    }

    // Chan, Golub and LeVeque's update, which never subtracts two large sums.
    private void Merge(int index, double count, double mean, double scatter)
    {
        if (count > 0)
        {
            double total = _counts[index] + count;
            double shift = mean - _means[index];
            _scatters[index] += scatter + (shift * shift * _counts[index] * count / total);
            _means[index] += shift * (count / total);
            _counts[index] = total;
        }
    }
}
