using System.Runtime.CompilerServices;

namespace Instrument.Files.Lines;

/// <summary>Cuts a stream into lines at any line end outside a quoted cell, and drops NULs. It allocates nothing a line.</summary>
internal sealed class LineReader(Stream stream, FileSource source)
{
    // A quote that is not closed within this many bytes is taken as a plain character.
    private const int LongestQuotedCell = 2048;

    private byte[] _buffer = new byte[65536];
    private int _start;
    private int _end;
    private bool _ended;

    public long NextNumber { get; private set; } = source.FirstLine;

    /// <summary>The number of the line last read.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the line last read had a line end.</summary>
    public bool Terminated { get; private set; }

    /// <summary>What is at hand of the lines to come. It may end within one.</summary>
    public ReadOnlySpan<byte> Ahead => new(_buffer, _start, _end - _start);

    /// <summary>Passes over whole lines that the caller took from <see cref="Ahead"/>.</summary>
    public void Pass(int bytes, int lines) => (_start, NextNumber) = (_start + bytes, NextNumber + lines);

    /// <summary>The next line, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = Ahead;
            int end = rest.IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
            int breaks = 0;
            if (end >= 0 && rest[end] == '"')
            {
                end = FindEndPastQuotes(rest, end, out breaks);
            }

            // Two bytes past the end show whether it is LF, CR, CR LF or the CR CR LF of text written twice in text mode.
            if (!_ended && (end < 0 || end + 2 >= rest.Length))
            {
                Fill();
                continue;
            }

            Terminated = end >= 0;
            line = end < 0 ? rest : rest[..end];
            _start += end < 0 ? rest.Length : end + (rest[end] == '\n' ? 1 : LengthOfReturn(rest[end..]));
            Number = NextNumber;
            NextNumber += 1 + breaks;
            return !rest.IsEmpty;
        }
    }

    private static int LengthOfReturn(ReadOnlySpan<byte> end) => end is [13, 10, ..] ? 2 : end is [13, 13, 10, ..] ? 3 : 1;

    private static bool IsBoundary(byte value) => value is (byte)',' or (byte)';' or (byte)'\t' or (byte)'|' or (byte)'\r' or (byte)'\n';

    private int FindEndPastQuotes(ReadOnlySpan<byte> rest, int at, out int breaks)
    {
        breaks = 0;
        while (rest[at] == '"')
        {
            if (at == 0 || IsBoundary(rest[at - 1]))
            {
                ReadOnlySpan<byte> cell = rest.Slice(at, Math.Min(LongestQuotedCell, rest.Length - at));
                int close = CellSplitter.ClosingQuote(cell);
                if (!_ended && cell.Length < LongestQuotedCell && (close < 0 || close == cell.Length - 1))
                {
                    return -1;
                }

                if (close > 0 && (close == cell.Length - 1 || IsBoundary(cell[close + 1])))
                {
                    breaks += cell[..close].Count((byte)'\n');
                    at += close;
                }
            }

            int next = rest[(at + 1)..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
            if (next < 0)
            {
                return -1;
            }

            at += 1 + next;
        }

        return at;
    }

    private void Fill()
    {
        int held = _end - _start;
        if (held > FileLimits.LineBytes)
        {
            throw source.Error(
                NextNumber, $"the line is longer than {FileLimits.LineBytes >> 20} MiB, the limit. Readings must stand one row a line.");
        }

        byte[] target = 2 * held > _buffer.Length ? new byte[2 * _buffer.Length] : _buffer;
        Array.Copy(_buffer, _start, target, 0, held);
        _buffer = target;
        Span<byte> free = target.AsSpan(held);
        int count = stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        _ended = count < free.Length;
        _start = 0;
        _end = held + DropNuls(free[..count]);
        source.Advanced?.Invoke();
    }

    private static int DropNuls(Span<byte> bytes)
    {
        int kept = bytes.IndexOf((byte)0);
        if (kept < 0)
        {
            return bytes.Length;
        }

        for (int i = kept; i < bytes.Length; i++)
        {
            if (bytes[i] != 0)
            {
                bytes[kept++] = bytes[i];
            }
        }

        return kept;
    }
}
