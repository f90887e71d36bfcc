using System.Runtime.CompilerServices;
using Instrument.Core.Text;
using Instrument.Files.Cells;

namespace Instrument.Files.Lines;

/// <summary>Cuts a line into cells, trimmed and without their quotes. The separator 0 means one cell, a space any run of blanks.</summary>
internal sealed class CellSplitter(byte separator)
{
    private readonly List<int> _bounds = [];

    public int Count => _bounds.Count / 2;

    /// <summary>The cells that a row between blanks has. In a longer one, a lone sign belongs to the number after it.</summary>
    public int? Width { get; init; }

    /// <summary>Without blanks, control characters and byte-order marks, which also stand inside files that were joined.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && (text[0] <= ' ' || text is [0xEF, 0xBB, 0xBF, ..]))
        {
            text = text[(text[0] <= ' ' ? 1 : 3)..];
        }

        while (!text.IsEmpty && text[^1] <= ' ')
        {
            text = text[..^1];
        }

        return text;
    }

    /// <summary>The index of the quote that closes the one at index 0, or -1.</summary>
    public static int ClosingQuote(ReadOnlySpan<byte> text)
    {
        for (int at = 1; at < text.Length; at++)
        {
            if (text[at] == '"' && (++at == text.Length || text[at] != '"'))
            {
                return at - 1;
            }
        }

        return -1;
    }

    /// <summary>Nothing but blanks, separators and quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(ReadOnlySpan<byte> line) =>
        line is not [.., >= (byte)'0' and <= (byte)'9'] && line.TrimStart(" \t,;|\""u8).IsEmpty;

    public static bool IsComment(ReadOnlySpan<byte> line)
    {
        line = Trim(line);
        if (line is [(byte)'#', ..])
        {
            // A spreadsheet's error values begin like comments.
            int end = line.IndexOfAny(",;\t "u8);
            return Cell.Parse(end < 0 ? line : line[..end]).Kind == CellKind.Text;
        }

        return line is [(byte)'%', ..] or [(byte)'!', ..] or [(byte)'/', (byte)'/', ..];
    }

    /// <summary>Stops one cell past the limit on columns.</summary>
    public void Split(ReadOnlySpan<byte> line)
    {
        _bounds.Clear();
        int at = line is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        while (at <= line.Length && Count <= FileLimits.Columns)
        {
            while (at < line.Length && line[at] <= ' ' && (separator == ' ' || line[at] != separator))
            {
                at++;
            }

            if (separator == ' ' && at == line.Length)
            {
                break;
            }

            int from = at + (line[at..] is [(byte)'"', ..] ? Math.Max(0, ClosingQuote(line[at..])) : 0);
            int length = separator == ' ' ? line[from..].IndexOfAny((byte)' ', (byte)'\t') : line[from..].IndexOf(separator);
            int end = length < 0 ? line.Length : from + length;
            if (separator == ' ' && Count > 0 && line[at..end] is [(byte)'A' or (byte)'P', (byte)'M'])
            {
                _bounds[^1] = end;
            }
            else
            {
                _bounds.Add(at);
                _bounds.Add(end);
            }

            at = end + 1;
        }

        for (int cell = Count - 2; separator == ' ' && Count > Width && cell >= 0; cell--)
        {
            if (Bytes(line, cell) is [(byte)'-' or (byte)'+'] && Bytes(line, cell + 1) is [>= (byte)'0' and <= (byte)'9', ..])
            {
                _bounds.RemoveRange((2 * cell) + 1, 2);
            }
        }
    }

    /// <summary>A cell of the line last split; empty past its end.</summary>
    public ReadOnlySpan<byte> Bytes(ReadOnlySpan<byte> line, int index)
    {
        ReadOnlySpan<byte> cell = index < Count ? Trim(line[_bounds[2 * index].._bounds[(2 * index) + 1]]) : default;
        return cell is [(byte)'"', .., (byte)'"'] ? Trim(cell[1..^1]) : cell;
    }

    public string Text(ReadOnlySpan<byte> line, int index) =>
        TextDecoding.Decode(Bytes(line, index)).Replace("\"\"", "\"", StringComparison.Ordinal).Trim();

    public string[] Texts(ReadOnlySpan<byte> line)
    {
        Split(line);
        string[] texts = new string[Count];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = Text(line, i);
        }

        return texts;
    }
}
