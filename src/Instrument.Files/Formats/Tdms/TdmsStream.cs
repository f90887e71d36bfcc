using System.Buffers.Binary;
using System.Text;

namespace Instrument.Files.Formats.Tdms;

/// <summary>The codes of the data types in a TDMS file.</summary>
internal enum TdmsType : uint
{
    Int8 = 1,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Single,
    Double,
    Extended,
    SingleWithUnit = 0x19,
    DoubleWithUnit,
    ExtendedWithUnit,
    String = 0x20,
    Boolean,
    Time = 0x44,
    FixedPoint = 0x4F,
    ComplexSingle = 0x08000C,
    ComplexDouble = 0x10000D,
    DaqMx = 0xFFFFFFFF,
}

/// <summary>Reads the values of a segment's description, and never past its end.</summary>
internal sealed class TdmsStream(Stream stream, long end, bool isBigEndian)
{
    private const int LongestText = 1 << 24;

    private static readonly DateTime Epoch = new(1904, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static int SizeOf(TdmsType type) => type switch
    {
        TdmsType.Int8 or TdmsType.UInt8 or TdmsType.Boolean => 1,
        TdmsType.Int16 or TdmsType.UInt16 => 2,
        TdmsType.Int32 or TdmsType.UInt32 or TdmsType.Single or TdmsType.SingleWithUnit => 4,
        TdmsType.Int64 or TdmsType.UInt64 or TdmsType.Double or TdmsType.DoubleWithUnit or TdmsType.ComplexSingle => 8,
        TdmsType.Time or TdmsType.ComplexDouble => 16,
        _ => throw new NotSupportedException(Enum.IsDefined(type)
            ? $"data of the type {type}"
            : $"data of the unknown type 0x{(uint)type:X}"),
    };

    /// <summary>A double, or a time; null for a time beyond the calendar and for a complex number. It may reorder the bytes.</summary>
    public static object? Decode(Span<byte> bytes, TdmsType type, bool isBigEndian)
    {
        if (isBigEndian)
        {
            bytes.Reverse();
        }

        return type switch
        {
            TdmsType.Int8 => (double)(sbyte)bytes[0],
            TdmsType.UInt8 or TdmsType.Boolean => (double)bytes[0],
            TdmsType.Int16 => (double)BinaryPrimitives.ReadInt16LittleEndian(bytes),
            TdmsType.UInt16 => (double)BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            TdmsType.Int32 => (double)BinaryPrimitives.ReadInt32LittleEndian(bytes),
            TdmsType.UInt32 => (double)BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            TdmsType.Int64 => (double)BinaryPrimitives.ReadInt64LittleEndian(bytes),
            TdmsType.UInt64 => (double)BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            TdmsType.Single or TdmsType.SingleWithUnit => (double)BinaryPrimitives.ReadSingleLittleEndian(bytes),
            TdmsType.Double or TdmsType.DoubleWithUnit => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            TdmsType.Time when BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]) is >= 0 and < 100_000_000_000 and var seconds =>
                Epoch.AddSeconds(seconds)
                    .AddTicks((long)Math.Round(Math.ScaleB(BinaryPrimitives.ReadUInt64LittleEndian(bytes), -64) * 1e7)),
            _ => null,
        };
    }

    public uint UInt32() =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Bytes(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));

    public ulong UInt64() =>
        isBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadUInt64LittleEndian(Bytes(8));

    public string Text() => Encoding.UTF8.GetString(Bytes(UInt32()));

    public object? Value()
    {
        var type = (TdmsType)UInt32();
        return type == TdmsType.String ? Text() : Decode(Bytes((uint)SizeOf(type)), type, isBigEndian);
    }

    private byte[] Bytes(uint count)
    {
        byte[] bytes = count <= Math.Min(end - stream.Position, LongestText)
            ? new byte[count]
            : throw new InvalidDataException("A description runs past its end.");
        stream.ReadExactly(bytes);
        return bytes;
    }
}
