namespace Instrument.Core.Readings;

/// <summary>Takes readings and gaps in order, from one thread at a time.</summary>
public interface IReadingSink
{
    /// <summary>The block is valid during the call only; see <see cref="ReadingBlock.Copy"/>.</summary>
    void Add(ReadingBlock block);

    void Add(Gap gap);
}
