using System.Globalization;
using System.Text;
using Instrument.Files.Lines;

namespace Instrument.Files.Formats;

/// <summary>Rows of typed cells from a format that is not text, as lines for the reader of text.</summary>
internal sealed class ConvertedTable(IEnumerator<string> lines) : ForwardStream
{
    private byte[] _line = [];
    private int _at;

    public static MeasurementTable Read(string format, IEnumerable<string> rows, FileSource source)
    {
        using IEnumerator<string> each = rows.GetEnumerator();
        using ConvertedTable stream = new(each);
        source = source with { Length = 0, Options = source.Options with { Separator = '\t' } };
        MeasurementTable table = TextTable.Read(new LineReader(stream, source), source);
        return table with { Notes = table.Notes with { Format = format, Separator = null, DecimalMark = null } };
    }

    public static string Line(IEnumerable<object?> cells) => string.Join('\t', cells.Select(WriteCell));

    public override int Read(Span<byte> buffer)
    {
        if (_at == _line.Length && lines.MoveNext())
        {
            (_line, _at) = (Encoding.UTF8.GetBytes(lines.Current + "\n"), 0);
        }

        int count = Math.Min(buffer.Length, _line.Length - _at);
        _line.AsSpan(_at, count).CopyTo(buffer);
        _at += count;
        return count;
    }

    private static string WriteCell(object? cell) => cell switch
    {
        null => "",
        double or float or decimal => WriteNumber(((IFormattable)cell).ToString(null, CultureInfo.InvariantCulture)),

        // A spreadsheet's time of day comes with the day before its calendar starts.
        DateTime { Year: < 1900 } time => time.ToString("HH':'mm':'ss'.'fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
        TimeSpan span => $"{(long)span.TotalHours}:{span.Minutes:00}:{span.Seconds:00}.{span.Ticks % TimeSpan.TicksPerSecond:0000000}",
        IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
        _ => WriteText(FileSource.Printable(cell.ToString() ?? "")),
    };

    // With an exponent, 1.234 cannot be taken for grouped thousands.
    private static string WriteNumber(string text) => text is [.., '.', _, _, _] ? text + "E0" : text;

    private static string WriteText(string text) =>
        text.Contains('"', StringComparison.Ordinal) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
