namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Cuts bytes into lines at CR or LF, skipping blank ones. A line too long to hold comes out as one unusable line.</summary>
internal sealed class LineSplitter
{
    public const int MaxLine = 1 << 16;
    public const int MaxAppend = 1 << 14;

    private readonly byte[] _buffer = new byte[MaxLine + MaxAppend];
    private int _start;
    private int _searched;
    private int _end;
    private bool _overran;
    private byte _terminator = (byte)'\n';

    /// <summary>Bytes have come that no line end has followed yet.</summary>
    public bool HasPartialLine => _overran || !Trim(_buffer.AsSpan(_start, _end - _start)).IsEmpty;

    /// <summary>What has come since the last line end.</summary>
    public ReadOnlySpan<byte> PartialLine => _buffer.AsSpan(_start, _end - _start);

    private static ReadOnlySpan<byte> Overlong => "\u0001(a line without end)"u8;

    /// <summary>Adds at most <see cref="MaxAppend"/> bytes. Take every line before adding more.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_end - _start > MaxLine)
        {
            (_start, _overran) = (_end, true);
        }

        if (_start > 0)
        {
            _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
            (_searched, _end, _start) = (_searched - _start, _end - _start, 0);
        }

        bytes.CopyTo(_buffer.AsSpan(_end));
        _end += bytes.Length;
    }

    /// <summary>This character ends a line too, also among the bytes that are waiting.</summary>
    public void EndLinesAt(byte terminator)
    {
        _terminator = terminator;
        _searched = _start;
    }

    /// <summary>The next line, valid until the next <see cref="Append"/>.</summary>
    public bool TryTake(out ReadOnlySpan<byte> line)
    {
        for (int found; (found = _buffer.AsSpan(_searched, _end - _searched).IndexOfAny((byte)'\n', (byte)'\r', _terminator)) >= 0;)
        {
            int end = _searched + found;
            line = _overran || end - _start > MaxLine ? Overlong : Trim(_buffer.AsSpan(_start, end - _start));
            _start = _searched = end + (end + 1 < _end && _buffer[end + 1] == '\n' ? 2 : 1);
            _overran = false;
            if (!line.IsEmpty)
            {
                return true;
            }
        }

        _searched = _end;
        line = default;
        return false;
    }

    public void Clear() => (_start, _searched, _end, _overran) = (0, 0, 0, false);

    // Some devices send a NUL after the line end, which then leads the next line.
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> line) =>
        line.IsEmpty || (line[0] > ' ' && line[^1] > ' ') ? line : line.TrimStart("\0 \t\r\n"u8).TrimEnd(" \t"u8);
}
