using System.Runtime.CompilerServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;

namespace Instrument.Files.Rows;

/// <summary>What is read from a column of each row.</summary>
internal enum CellUse : byte
{
    None,
    Number,

    /// <summary>A number, in a column where empty cells are usual.</summary>
    NumberOrEmpty,
    Stamp,
}

/// <summary>The fast path: reads a row of plain numbers and stamps in one pass, and gives up on anything else.</summary>
internal static class PlainRow
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(ReadOnlySpan<byte> line, byte separator, byte mark, CellUse[] uses, double[] values, WrittenTime[] stamps)
    {
        if (line.IsEmpty || line[0] is (byte)'#' or (byte)'%' or (byte)'!' or (byte)'/')
        {
            return false;
        }

        int at = 0;
        bool found = false;
        for (int column = 0; column < uses.Length; column++)
        {
            while (at < line.Length && line[at] == ' ')
            {
                at++;
            }

            ReadOnlySpan<byte> rest = line[at..];
            CellUse use = uses[column];
            int length;
            if (use is CellUse.Number or CellUse.NumberOrEmpty)
            {
                length = PlainNumber.Read(rest, mark, out double value);
                if (length == 0 && use == CellUse.Number)
                {
                    return false;
                }

                values[column] = length == 0 ? ChannelCells.Empty : value;
                found |= length > 0;
            }
            else
            {
                length = rest.IndexOf(separator);
                length = length < 0 ? rest.Length : length;
                if (rest.IsEmpty || rest[0] == '"' || (use == CellUse.Stamp && !StampParser.TryParse(rest[..length], out stamps[column])))
                {
                    return false;
                }
            }

            at += length;
            if (at < line.Length && line[at++] != separator)
            {
                return false;
            }
        }

        return found && at == line.Length;
    }

    /// <summary>Reads a row of nothing but numbers from text not yet cut into lines. Returns its length with the line end, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadNumbers(ReadOnlySpan<byte> text, byte separator, byte mark, Span<double> values)
    {
        int at = 0;
        for (int column = 0; column < values.Length; column++)
        {
            int length = PlainNumber.Read(text[at..], mark, out values[column]);
            at += length;
            if (length == 0 || at + 2 > text.Length || (column < values.Length - 1 && text[at++] != separator))
            {
                return 0;
            }
        }

        return text[at] == '\n' ? at + 1 : text[at] == '\r' && text[at + 1] == '\n' ? at + 2 : 0;
    }
}
