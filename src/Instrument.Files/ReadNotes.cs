namespace Instrument.Files;

/// <summary>How a file was read, for the user to check.</summary>
public sealed record ReadNotes(string Format)
{
    public string? Encoding { get; init; }

    public string? Separator { get; init; }

    public string? DecimalMark { get; init; }

    /// <summary>Data rows read.</summary>
    public long Rows { get; init; }

    /// <summary>Where the sample interval came from.</summary>
    public string? IntervalSource { get; init; }

    public bool Streamed { get; init; }

    public IReadOnlyList<ColumnNote> Columns { get; init; } = [];

    public IReadOnlyList<SkipNote> Skipped { get; init; } = [];

    /// <summary>Assumptions and doubts, as sentences.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];
}

/// <summary>A column, numbered from 1, and why it was taken or left.</summary>
public sealed record ColumnNote(int Number, string Name, bool Taken, string Reason);

public sealed record SkipNote(string Reason, long Rows, long FirstLine);
