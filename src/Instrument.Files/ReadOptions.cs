namespace Instrument.Files;

public enum FileFormat
{
    Auto,
    Text,
    Excel,
    Wav,
    JsonLines,
    Parquet,
    Tdms,
}

public enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>What the user says about a measurement file. Whatever is left out is found from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>The <see cref="Separator"/> of a file with one column.</summary>
    public const char NoSeparator = '\0';

    /// <summary>The <see cref="TimeColumn"/> of a file in which no column is a time or an index.</summary>
    public const string NoTimeColumn = "none";

    /// <summary>The <see cref="LabelColumn"/> of a file that does not stack channels in rows.</summary>
    public const string NoLabelColumn = "none";

    public const long DefaultReadingsInMemory = 50_000_000;

    /// <summary>Names, or numbers from 1, of the columns to take, in the order wanted.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Columns that are channels whatever they look like, beside those that are taken anyway.</summary>
    public IReadOnlyList<string> AlsoColumns { get; init; } = [];

    /// <summary>Whether each channel gets its <see cref="FileChannel.Places"/>.</summary>
    public bool KeepsPlaces { get; init; }

    /// <summary>Seconds between readings.</summary>
    public double? Interval { get; init; }

    /// <summary>A date, a time of day, a length of time or, in a file without time, a row's number. Both ends are included.</summary>
    public string? From { get; init; }

    public string? To { get; init; }

    public FileFormat Format { get; init; }

    public string? Encoding { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Lines to pass over before looking for the table.</summary>
    public int Skip { get; init; }

    /// <summary>Whether the first line after <see cref="Skip"/> names the columns.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether last rows that may be a summary are one.</summary>
    public bool? Footer { get; init; }

    /// <summary>Whether 1E9, -9999 and the like are always codes, or never.</summary>
    public bool? HasMeterCodes { get; init; }

    /// <summary>The column that says which channel a row belongs to.</summary>
    public string? LabelColumn { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>The unit of a time column of plain numbers.</summary>
    public string? TimeUnit { get; init; }

    public DateOrder DateOrder { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Past this many readings, all channels together, the file is streamed to sinks, or refused if there are none.</summary>
    public long MostReadingsInMemory { get; init; } = DefaultReadingsInMemory;

    /// <summary>Makes a channel's sink from its name and the sample interval as far as it is known by then.</summary>
    public Func<string, double?, IColumnSink>? CreateSink { get; init; }
}
