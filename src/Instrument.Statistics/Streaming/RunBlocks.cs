using System.Numerics.Tensors;

namespace Instrument.Statistics;

/// <summary>The blocks of an <see cref="Overview"/> from the first with a reading to the last.</summary>
internal sealed class RunBlocks
{
    /// <param name="overview">The run.</param>
    /// <param name="from">The first block to consider.</param>
    public RunBlocks(Overview overview, int from = 0)
    {
        First = from + Math.Max(overview.Counts[from..].IndexOfAnyExcept(0), 0);
        int end = Math.Max(overview.Counts.LastIndexOfAnyExcept(0) + 1, First);
        (Counts, Means, Scatters) = (overview.Counts[First..end].ToArray(), overview.Means[First..end].ToArray(), overview.Scatters[First..end].ToArray());
        Block = overview.Block;
        Slots = Math.Min(overview.Slots, end * Block) - (First * Block);
        Count = (long)TensorPrimitives.Sum<double>(Counts);

        // A block with few readings has a noisier mean than its neighbours, so the fits leave it out.
        double[] filled = Array.FindAll(Counts, count => count > 0);
        double least = filled.Length > 0 ? 0.75 * Readings.Median(filled) : 1;
        WholeMeans = new double[Counts.Length];
        for (int b = 0; b < Counts.Length; b++)
        {
            WholeMeans[b] = Counts[b] >= least ? Means[b] : double.NaN;
        }
    }

    public int First { get; }

    public long Block { get; }

    public long Slots { get; }

    public long Count { get; }

    public double[] Counts { get; }

    public double[] Means { get; }

    public double[] Scatters { get; }

    /// <summary>NaN for a block that is much emptier than most.</summary>
    public double[] WholeMeans { get; }

    public double Mean => TensorPrimitives.Dot<double>(Counts, Means) / Count;

    /// <summary>The spread of readings about their block's mean.</summary>
    public double Within => Math.Sqrt(TensorPrimitives.Sum<double>(Scatters) / Math.Max(Count - Counts.Count(count => count > 0), 1));
}
