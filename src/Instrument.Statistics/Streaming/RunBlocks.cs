
namespace Instrument.Statistics;

/// <summary>The blocks of an <see cref="BlockMeans"/> from the first with a reading to the last.</summary>
internal sealed class RunBlocks
{
    /// <param name="blockMeans">The run.</param>
    /// <param name="from">The first block to consider.</param>
    public RunBlocks(BlockMeans blockMeans, int from = 0)
    {
        First = from + Math.Max(blockMeans.Counts[from..].IndexOfAnyExcept(0), 0);
        int end = Math.Max(blockMeans.Counts.LastIndexOfAnyExcept(0) + 1, First);
        Counts = blockMeans.Counts[First..end].ToArray();
        Means = blockMeans.Means[First..end].ToArray();
        Scatters = blockMeans.Scatters[First..end].ToArray();
        Block = blockMeans.Block;
        Slots = Math.Min(blockMeans.Slots, end * Block) - (First * Block);
        Count = (long)Vectors.Sum(Counts);
        Outliers = (long)Vectors.Sum(blockMeans.Outliers[First..end]);

        // A block with few readings has a noisier mean than its neighbours, and one cut short by a gap or by the end is off
        // its place in time, so the fits leave both out.
        double[] filled = Array.FindAll(Counts, count => count > 0);
        double usual = filled.Length > 0 ? OrderStatistic.Select(filled, (filled.Length - 1) / 2) : 1;
        WholeMeans = new double[Counts.Length];
        for (int b = 0; b < Counts.Length; b++)
        {
            bool isAtEdge = b == 0 || b == Counts.Length - 1 || Counts[b - 1] == 0 || Counts[b + 1] == 0;
            WholeMeans[b] = Counts[b] >= (isAtEdge ? usual : 0.75 * usual) ? Means[b] : double.NaN;
        }
    }

    public int First { get; }

    public long Block { get; }

    public long Slots { get; }

    /// <summary>Valid readings, outliers included.</summary>
    public long Count { get; }

    public long Outliers { get; }

    public long Used => Count - Outliers;

    public double[] Counts { get; }

    public double[] Means { get; }

    public double[] Scatters { get; }

    /// <summary>NaN for a block that is much emptier than most.</summary>
    public double[] WholeMeans { get; }

    public double Mean => Vectors.Dot(Counts, Means) / Count;

    /// <summary>The spread of readings about their block's mean.</summary>
    public double Within => Math.Sqrt(Vectors.Sum(Scatters) / Math.Max(Count - Counts.Count(count => count > 0), 1));
}
