namespace Instrument.Core.Readings;

/// <summary>Readings as the rows of a table, read forwards once.</summary>
public interface IReadingRows
{
    /// <summary>The names of the columns of readings.</summary>
    IReadOnlyList<string> Channels { get; }

    /// <summary>Each column's unit, if known.</summary>
    IReadOnlyList<string?> Units { get; }

    /// <summary>The names of further columns of text, which say whose readings a row holds.</summary>
    IReadOnlyList<string> LabelNames { get; }

    /// <summary>The row's time, in microseconds since 1970 UTC.</summary>
    long Time { get; }

    /// <summary>The row's readings; not finite where a channel has no valid one.</summary>
    ReadOnlySpan<double> Values { get; }

    /// <summary>The part of the rows that has been read, from 0 to 1.</summary>
    double Progress { get; }

    /// <summary>The row's text in one of the <see cref="LabelNames"/>.</summary>
    string? Label(int index);

    bool MoveNext();
}
