using static Instrument.Acquisition.Protocols.Handheld.Display;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>Fortune Semiconductor's chips send the symbols of the display.</summary>
internal static class FortunePackets
{
    private const byte Blank = 0x00, LetterL = 0x68;

    private static ReadOnlySpan<byte> Segments => [0x7D, 0x05, 0x5B, 0x1F, 0x27, 0x3E, 0x7E, 0x15, 0x7F, 0x3F];

    /// <summary>Each byte is its own number, from 1, and four segments or symbols.</summary>
    public static Display? Fs9721(ReadOnlySpan<byte> packet)
    {
        for (int i = 0; i < packet.Length; i++)
        {
            if (packet[i] >> 4 != i + 1)
            {
                return null;
            }
        }

        var prefix = OneOf(
            0, (Bit(packet[9], 3), -6), (Bit(packet[9], 2), -9), (Bit(packet[9], 1), 3), (Bit(packet[10], 3), -3), (Bit(packet[10], 1), 6));
        var unit = OneOf(
            "",
            (Bit(packet[12], 2), Bit(packet[9], 0) ? "V (diode)" : "V"),
            (Bit(packet[12], 3), "A"),
            (Bit(packet[12], 1), "Hz"),
            (Bit(packet[11], 3), "F"),
            (Bit(packet[11], 2), "Ω"),
            (Bit(packet[10], 2), "%"));
        if (!prefix.IsSound || !unit.IsSound || (Bit(packet[0], 3) && Bit(packet[0], 2))
            || ReadSegments(packet[1..9]) is not var (digits, decimals))
        {
            return null;
        }

        return Of(digits, prefix.Value - decimals, unit.Value, Bit(packet[0], 3), Bit(packet[11], 1)) with { IsHeld = Bit(packet[11], 0) };
    }

    /// <summary>A sign, four digits, a blank, the point's place, four bytes of symbols, the bar graph, and CR LF.</summary>
    public static Display? Fs9922(ReadOnlySpan<byte> packet)
    {
        if (packet is not [(byte)'+' or (byte)'-', _, _, _, _, (byte)' ', (byte)'0' or (byte)'1' or (byte)'2' or (byte)'4', .., (byte)'\r',
            (byte)'\n'])
        {
            return null;
        }

        var prefix = OneOf(
            0, (Bit(packet[8], 1), -9), (Bit(packet[9], 7), -6), (Bit(packet[9], 6), -3), (Bit(packet[9], 5), 3), (Bit(packet[9], 4), 6));
        var unit = OneOf(
            "",
            (Bit(packet[10], 7), Bit(packet[9], 2) ? "V (diode)" : "V"),
            (Bit(packet[10], 6), "A"),
            (Bit(packet[10], 5), "Ω"),
            (Bit(packet[10], 3), "Hz"),
            (Bit(packet[10], 2), "F"),
            (Bit(packet[10], 1), "°C"),
            (Bit(packet[10], 0), "°F"),
            (Bit(packet[9], 1), "%"));
        bool isOverload = packet[1..5].SequenceEqual("?0:?"u8);
        if (!prefix.IsSound || !unit.IsSound || (Bit(packet[7], 4) && Bit(packet[7], 3))
            || (!isOverload && packet[1..5].ContainsAnyExceptInRange((byte)'0', (byte)'9')))
        {
            return null;
        }

        int decimals = packet[6] switch { (byte)'1' => 3, (byte)'2' => 2, (byte)'4' => 1, _ => 0 };
        double digits = isOverload ? double.PositiveInfinity : int.Parse(packet[..5], System.Globalization.CultureInfo.InvariantCulture);
        bool isHeld = Bit(packet[7], 1) || Bit(packet[8], 5) || Bit(packet[8], 4);
        return Of(digits, prefix.Value - decimals, unit.Value, Bit(packet[7], 3), Bit(packet[7], 2)) with { IsHeld = isHeld };
    }

    // Two bytes make a digit. Its highest bit is the minus sign for the first digit, and a point before it for the others.
    private static (double Digits, int Decimals)? ReadSegments(ReadOnlySpan<byte> halves)
    {
        Span<byte> shapes = stackalloc byte[4];
        int decimals = 0;
        for (int place = 0; place < shapes.Length; place++)
        {
            shapes[place] = (byte)(((halves[2 * place] & 0x7) << 4) | (halves[(2 * place) + 1] & 0xF));
            if (place > 0 && Bit(halves[2 * place], 3))
            {
                decimals = decimals == 0 ? shapes.Length - place : int.MaxValue;
            }
        }

        if (shapes is [Blank, 0x7D, LetterL, Blank])
        {
            return (double.PositiveInfinity, 0);
        }

        int digits = 0;
        foreach (byte shape in shapes.TrimStart(Blank))
        {
            digits = digits >= 0 && Segments.Contains(shape) ? (10 * digits) + Segments.IndexOf(shape) : -1;
        }

        return digits < 0 || shapes[^1] == Blank || decimals == int.MaxValue ? null : (Bit(halves[0], 3) ? -digits : digits, decimals);
    }
}
