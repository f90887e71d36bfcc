namespace Instrument.Files;

/// <summary>The channels of a measurement file. Interval, start and timing are those of the first channel.</summary>
public sealed record MeasurementTable(IReadOnlyList<FileChannel> Channels, ReadNotes Notes)
{
    public double? SampleInterval => Channels[0].SampleInterval;

    public DateTime? Start => Channels[0].Start;

    public FileTiming Timing => Channels[0].Timing;
}

public sealed record FileChannel(string Name, string? Unit)
{
    /// <summary>One value a slot, in time order, NaN where there is no valid reading. Empty if the file was streamed.</summary>
    public ReadOnlyMemory<double> Readings { get; init; }

    /// <summary>For each slot, where its reading stood in the file. Null unless it was asked for.</summary>
    public IReadOnlyList<RowPlace>? Places { get; init; }

    /// <summary>The number of its column, from 1.</summary>
    public int Column { get; init; }

    /// <summary>The label of its rows, if the file stacks its channels.</summary>
    public string? Label { get; init; }

    /// <summary>Where the readings went if the file was streamed, otherwise null.</summary>
    public IColumnSink? Sink { get; init; }

    /// <summary>Valid readings.</summary>
    public long Count { get; init; }

    /// <summary>Cells that were empty, marked as missing or unreadable. Gaps are counted in <see cref="Timing"/>.</summary>
    public long Missing { get; init; }

    public long Overloads { get; init; }

    /// <summary>Seconds a slot.</summary>
    public double? SampleInterval { get; init; }

    /// <summary>The time of the first slot: UTC if the file gives a zone, otherwise as written.</summary>
    public DateTime? Start { get; init; }

    public FileTiming Timing { get; init; } = new();
}

/// <param name="Row">The row's place among the file's rows of readings, from 0; -1 for a slot in a gap.</param>
/// <param name="Time">Its own stamp, in seconds on the file's clock; NaN if there is none.</param>
public readonly record struct RowPlace(long Row, double Time);
