namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>
/// What the display of a meter with Cyrustek's ES51922 shows. Its twelve bytes before CR LF are range, five digits, function,
/// status and four of options, each 0x30 plus four bits.
/// </summary>
/// <param name="Value">In the base unit; infinity for an overload, NaN below the range.</param>
/// <param name="Unit">Tells apart whatever must not share a mean: DC from AC, and relative from absolute.</param>
/// <param name="IsHeld">The display is frozen, or shows a minimum, maximum or peak.</param>
internal readonly record struct Es51922Packet(double Value, string Unit, bool IsHeld)
{
    private const int Unused = 99;

    // The power of ten of the last digit, by range.
    private static readonly Dictionary<int, (string Unit, int[] Exponents)> Functions = new()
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

    public static Es51922Packet? Parse(ReadOnlySpan<byte> line)
    {
        if (line.Length != 12 || line.ContainsAnyExceptInRange((byte)0x30, (byte)0x3F) || !Functions.TryGetValue(line[6], out var function))
        {
            return null;
        }

        bool showsFrequency = line[6] == 0x32 || Bit(line[10], 0);
        function = !showsFrequency ? function : Bit(line[7], 3) ? ("%", [-1, -1, -1, -1, -1, -1, -1, -1]) : Functions[0x32];
        int range = line[0] - '0';
        bool isOverload = Bit(line[7], 0);
        bool hasDigits = int.TryParse(line[1..6], out int digits) || isOverload;
        if (range >= function.Exponents.Length || function.Exponents[range] == Unused || !hasDigits
            || (Bit(line[10], 3) && Bit(line[10], 2)))
        {
            return null;
        }

        int exponent = function.Exponents[range];
        double size = exponent < 0 ? digits / Math.Pow(10, -exponent) : digits * Math.Pow(10, exponent);
        double value = isOverload ? double.PositiveInfinity : Bit(line[9], 3) ? double.NaN : Bit(line[7], 2) ? -size : size;
        string unit = function.Unit + (Bit(line[10], 2) && !showsFrequency ? " AC" : "") + (Bit(line[8], 1) ? " (relative)" : "");
        return new Es51922Packet(value, unit, Bit(line[11], 1) || (line[8] & 0b1100) != 0 || (line[9] & 0b0110) != 0);
    }

    private static bool Bit(byte flags, int bit) => (flags & (1 << bit)) != 0;
}
