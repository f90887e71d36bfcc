using System.Buffers;
using System.Text;
using Instrument.Acquisition.Protocols.Text;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Takes off a line what is only its wrapping: a terminal's colour codes, the marks around a frame, or JSON's syntax.</summary>
internal sealed class LineCleaner(LineFormat format, bool hasTerminator, Action<string> warn)
{
    private const byte Escape = 0x1B;

    // The first and last character of frames that need no line end.
    private static readonly byte[][] Marks = ["$;"u8.ToArray(), "<>"u8.ToArray(), [0x02, 0x03]];

    private readonly ArrayBufferWriter<byte> _plain = new();
    private readonly JsonLine? _json = format is { Pattern: null, DecimalComma: false, Separators: [char separator, ..] }
        ? new JsonLine((byte)separator, warn)
        : null;

    private byte? _startMark;

    private static ReadOnlySpan<byte> CutFrame => "\u0001(a frame without its beginning)"u8;

    /// <summary>The character that ends frames, if this text without a line end is a series of marked ones.</summary>
    public byte? FindTerminator(ReadOnlySpan<byte> text)
    {
        foreach (byte[] marks in Marks)
        {
            ReadOnlySpan<byte> seam = [marks[1], marks[0]];
            if (format.Pattern is null && !hasTerminator && text.IndexOf(seam) != text.LastIndexOf(seam))
            {
                _startMark = marks[0];
                return marks[1];
            }
        }

        return null;
    }

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<byte> Clean(ReadOnlySpan<byte> line)
    {
        line = line.Contains(Escape) ? WithoutColours(line) : line;
        if (format.Pattern is not null || line.IsEmpty)
        {
            return line;
        }

        // Left as it is, a typographic minus would make gaps of the negative readings alone.
        line = line.IndexOf("\u2212"u8) < 0 ? line : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(line).Replace('\u2212', '-'));
        if (_startMark is { } mark)
        {
            return line[0] == mark ? line[1..].Trim((byte)' ') : CutFrame;
        }

        if (line is [(byte)'{', .., (byte)'}'] or [(byte)'[', .., (byte)']'] && _json is not null)
        {
            return _json.AsFields(line);
        }

        foreach (byte[] marks in Marks)
        {
            if (line[0] == marks[0] && (hasTerminator || (line.Length > 1 && line[^1] == marks[1])))
            {
                return line[1..].TrimEnd(marks[1]).Trim((byte)' ');
            }
        }

        return line;
    }

    // A sequence is ESC [, digits and semicolons, and a letter. Any other use of ESC stays, and spoils the line.
    private ReadOnlySpan<byte> WithoutColours(ReadOnlySpan<byte> line)
    {
        _plain.ResetWrittenCount();
        while (line.IndexOf("\e["u8) is >= 0 and int start
            && line[(start + 2)..].IndexOfAnyExceptInRange((byte)'0', (byte)'?') is >= 0 and int length
            && char.IsAsciiLetter((char)line[start + 2 + length]))
        {
            _plain.Write(line[..start]);
            line = line[(start + length + 3)..];
        }

        _plain.Write(line);
        return _plain.WrittenSpan.Trim(" \t"u8);
    }
}
