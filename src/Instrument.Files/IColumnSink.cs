namespace Instrument.Files;

/// <summary>Takes one channel of a file that is too large for memory, in the file's order.</summary>
public interface IColumnSink
{
    /// <summary>Consecutive valid readings, never NaN. The span is reused after the call.</summary>
    void Add(ReadOnlySpan<double> readings);

    /// <summary>Slots without a reading: missing, overloaded or in a gap.</summary>
    void Skip(long slots);
}
