namespace Instrument.Acquisition.Protocols.Binary;

/// <summary>The checks that close a frame. Names and parameters of the CRCs are those of the RevEng catalogue.</summary>
internal sealed record Checksum(string Name, int Size, Checksum.Function Compute)
{
    public static readonly Checksum Modbus = new("crc16-modbus", 2, bytes => ReflectedCrc(bytes, 0xA001, 0xFFFF));

    public static readonly IReadOnlyList<Checksum> All =
    [
        new("none", 0, _ => 0),
        new("sum8", 1, bytes => Fold(bytes, (sum, value) => (sum + value) & 0xFF)),
        new("xor8", 1, bytes => Fold(bytes, (sum, value) => sum ^ value)),
        new("crc8", 1, bytes => Crc(bytes, 0x0700, 0) >> 8),
        new("crc8-maxim", 1, bytes => ReflectedCrc(bytes, 0x8C, 0)),
        new("crc16-ccitt-false", 2, bytes => Crc(bytes, 0x1021, 0xFFFF)),
        new("crc16-xmodem", 2, bytes => Crc(bytes, 0x1021, 0)),
        Modbus,
    ];

    internal delegate int Function(ReadOnlySpan<byte> bytes);

    /// <summary>Whether the last bytes are the check of those before them.</summary>
    public bool Closes(ReadOnlySpan<byte> bytes, bool lowByteFirst) => Size == 0
        || Compute(bytes[..^Size]) == (Size == 1 ? bytes[^1] : lowByteFirst ? bytes[^2] | (bytes[^1] << 8) : (bytes[^2] << 8) | bytes[^1]);

    private static int Fold(ReadOnlySpan<byte> bytes, Func<int, int, int> add)
    {
        int sum = 0;
        foreach (byte value in bytes)
        {
            sum = add(sum, value);
        }

        return sum;
    }

    private static int Crc(ReadOnlySpan<byte> bytes, int polynomial, int crc)
    {
        foreach (byte value in bytes)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = ((crc << 1) ^ ((crc >> 15) * polynomial)) & 0xFFFF;
            }
        }

        return crc;
    }

    private static int ReflectedCrc(ReadOnlySpan<byte> bytes, int polynomial, int crc)
    {
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * polynomial);
            }
        }

        return crc;
    }
}
