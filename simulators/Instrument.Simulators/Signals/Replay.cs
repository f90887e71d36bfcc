namespace Instrument.Simulators.Signals;

/// <summary>Recorded readings, a column for each channel; the columns repeat if there are more channels.</summary>
public sealed class Replay(IReadOnlyList<ReadOnlyMemory<double>> columns) : IReadingSource
{
    private int _row;

    public int Length { get; } = columns.Max(column => column.Length);

    public int Columns => columns.Count;

    public void Next(Span<double> scan)
    {
        for (int channel = 0; channel < scan.Length; channel++)
        {
            ReadOnlySpan<double> column = columns[channel % columns.Count].Span;
            scan[channel] = _row < column.Length ? column[_row] : double.NaN;
        }

        _row++;
    }
}
