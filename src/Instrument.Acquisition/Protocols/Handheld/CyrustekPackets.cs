using static Instrument.Acquisition.Protocols.Handheld.Display;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>Cyrustek's chips send range, digits, function, status and options, each as 0x30 plus four bits, and then CR LF.</summary>
internal static class CyrustekPackets
{
    private const int Unused = 99;

    // The power of ten of the last digit, by range.
    private static readonly Dictionary<int, (string Unit, int[] Exponents)> Es51922Functions = new()
    {
        [0x3B] = ("V", [-4, -3, -2, -1, -5]),
        [0x3D] = ("A", [-8, -7]),
        [0x3F] = ("A", [-6, -5]),
        [0x30] = ("A", [-3]),
        [0x33] = ("Ω", [-2, -1, 0, 1, 2, 3, 4]),
        [0x35] = ("Ω", [-2]),
        [0x31] = ("V (diode)", [-4]),
        [0x32] = ("Hz", [-2, -1, Unused, 0, 1, 2, 3, 4]),
        [0x36] = ("F", [-12, -11, -10, -9, -8, -7, -6, -5]),
    };

    private static readonly (string Unit, int[] Exponents) DutyCycle = ("%", [-1, -1, -1, -1, -1, -1, -1, -1]);

    // The power of ten of the last digit in the first range, and how many ranges there are.
    private static readonly Dictionary<int, (string Unit, int Exponent, int Ranges)> Es51978Functions = new()
    {
        [0x3B] = ("V", -4, 5),
        [0x3D] = ("A", -7, 2),
        [0x39] = ("A", -5, 2),
        [0x3F] = ("A", -2, 1),
        [0x33] = ("Ω", -1, 6),
        [0x32] = ("Hz", 0, 6),
        [0x36] = ("F", -12, 8),
    };

    /// <summary>Five digits, as in the UNI-T UT61E.</summary>
    public static Display? Es51922(ReadOnlySpan<byte> packet)
    {
        if (!IsFramed(packet) || !Es51922Functions.TryGetValue(packet[6], out var function) || (Bit(packet[10], 3) && Bit(packet[10], 2)))
        {
            return null;
        }

        if (packet[6] == 0x32 || Bit(packet[10], 0))
        {
            function = Bit(packet[7], 3) ? DutyCycle : Es51922Functions[0x32];
        }

        int range = packet[0] - '0';
        if (range >= function.Exponents.Length || function.Exponents[range] == Unused || Digits(packet[1..6], packet[7]) is not { } digits)
        {
            return null;
        }

        bool isBelowRange = Bit(packet[9], 3) && double.IsFinite(digits);
        bool isHeld = Bit(packet[11], 1) || (packet[8] & 0b1100) != 0 || (packet[9] & 0b0110) != 0;
        Display shown = Of(
            isBelowRange ? double.NaN : digits, function.Exponents[range], function.Unit, Bit(packet[10], 2), Bit(packet[8], 1));
        return shown with { IsHeld = isHeld };
    }

    /// <summary>Four digits at 2400 baud. The chips that send at 19200 baud have other tables.</summary>
    public static Display? Es51978(ReadOnlySpan<byte> packet)
    {
        if (!IsFramed(packet) || (Bit(packet[8], 3) && Bit(packet[8], 2)) || Digits(packet[1..5], packet[6]) is not { } digits)
        {
            return null;
        }

        // The first option's bits, and the status's highest under frequency, select modes whose scale is not known.
        int range = packet[0] - '0';
        bool isOtherMode = packet[7] != '0' || (packet[5] == 0x32 && Bit(packet[6], 3));
        return Es51978Functions.TryGetValue(packet[5], out var function) && range < function.Ranges && !isOtherMode
            ? Of(digits, function.Exponent + range, function.Unit, Bit(packet[8], 2))
            : new Display(double.NaN, "");
    }

    private static bool IsFramed(ReadOnlySpan<byte> packet) =>
        packet.EndsWith("\r\n"u8) && !packet[..^2].ContainsAnyExceptInRange((byte)0x30, (byte)0x3F);

    private static double? Digits(ReadOnlySpan<byte> text, byte status)
    {
        if (Bit(status, 0))
        {
            return double.PositiveInfinity;
        }

        return int.TryParse(text, out int digits) ? (Bit(status, 2) ? -digits : digits) : null;
    }
}
