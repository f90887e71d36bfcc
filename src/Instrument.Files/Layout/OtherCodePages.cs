using System.Text.Unicode;
using Instrument.Core.Text;
using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>
/// Digits, marks and separators are the same bytes in every code page, but a typographic minus, µ and Ω are not.
/// Were such cells to count as missing, the readings of one sign or one range would drop out of the mean.
/// </summary>
internal static class OtherCodePages
{
    private static readonly string[] Names = ["shift_jis", "gb2312", "big5", "euc-kr", "windows-1253", "ibm437", "macintosh"];

    /// <summary>A first row that cannot be read would pass for the header.</summary>
    public static void RefuseNumberAbove(Sample sample, DataBlock block, FileSource source)
    {
        if (block.Start > 0 && sample.Lines[block.Start - 1] is { IsComment: false } line)
        {
            CellSplitter splitter = new((byte)block.Separator);
            splitter.Split(line.Bytes);
            for (int i = 0; i < splitter.Count; i++)
            {
                RefuseNumber(splitter.Bytes(line.Bytes, i), line.Number, source);
            }
        }
    }

    /// <summary>Stops at a cell that is text in the assumed code page, and a reading in another.</summary>
    public static void RefuseNumber(ReadOnlySpan<byte> cell, long line, FileSource source)
    {
        if (cell.Length > 40 || Utf8.IsValid(cell)
            || !cell.ContainsAnyInRange((byte)'0', (byte)'9') || Cell.Parse(cell).Kind != CellKind.Text)
        {
            return;
        }

        foreach (string name in Names)
        {
            // A stray byte from a noisy line may well decode to a space or a bare prefix.
            string text = TextDecoding.Named(name).GetString(cell);
            if (WrittenValue.Parse(text) is { Kind: CellKind.Number } number
                && (text[0] is '\u2212' or '\uFF0D' or '\u2013' || UnitTable.Split(number.Unit ?? "").Base.Length > 0))
            {
                throw source.Error(
                    line,
                    $"{FileSource.Quote(TextDecoding.Decode(cell))} is no number in {TextDecoding.FallbackName}, "
                    + $"but is {FileSource.Quote(text)} in {name}. "
                    + $"Name the file's encoding, as --encoding {name}.");
            }
        }
    }
}
