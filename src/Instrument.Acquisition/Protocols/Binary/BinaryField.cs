using System.Buffers.Binary;
using Instrument.Acquisition.Devices;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Binary;

/// <summary>A number in a frame or in registers: its type, byte order, overload codes and scale.</summary>
internal sealed class BinaryField
{
    public static readonly IReadOnlyCollection<string> Keys = ["name", "unit", "type", "order", "count", "gain", "offset", "overload"];

    private static readonly string[] Types = ["uint8", "int8", "uint16", "int16", "uint24", "int24", "uint32", "int32", "float32",
        "float64"];

    private readonly string _name;
    private readonly string _unit;
    private readonly char _kind;
    private readonly string _order;
    private readonly double _gain;
    private readonly double _offset;
    private readonly double[] _overloads;

    public BinaryField(YamlValue field, string defaultOrder)
    {
        string type = field.Required("type").Choice(Types);
        _kind = type[0];
        Size = int.Parse(type.AsSpan(type.AsSpan().IndexOfAnyInRange('0', '9')), System.Globalization.CultureInfo.InvariantCulture) / 8;
        _order = field["order"] is { } order ? ReadOrder(order) : defaultOrder;
        if (_order is "BADC" or "CDAB" && Size == 3)
        {
            throw field.Error($"a 24-bit number has no word order {_order}. Use big or little.");
        }

        Count = field["count"]?.Integer(1, 1024) ?? 1;
        _name = field["name"]?.Text() ?? "";
        _unit = field["unit"]?.Text() ?? "";
        _gain = field["gain"]?.Number() ?? 1;
        _offset = field["offset"]?.Number() ?? 0;
        _overloads = [.. field["overload"].OneOrMany().Select(code => code.Number())];
    }

    /// <summary>Bytes of one number.</summary>
    public int Size { get; }

    /// <summary>How many such numbers follow each other.</summary>
    public int Count { get; }

    public IEnumerable<DeviceChannel> Channels =>
        Enumerable.Range(1, Count).Select(number => new DeviceChannel(Count == 1 || _name.Length == 0 ? _name : $"{_name}{number}", _unit));

    /// <summary>The order in which the bytes of the number ABCD arrive, A being the most significant.</summary>
    public static string ReadOrder(YamlValue order) => order.Choice("big", "little", "ABCD", "DCBA", "CDAB", "BADC") switch
    {
        "big" => "ABCD",
        "little" => "DCBA",
        string named => named,
    };

    /// <summary>Decodes all <see cref="Count"/> numbers; an overload code gives infinity.</summary>
    public void Read(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        for (int i = 0; i < Count; i++)
        {
            double raw = Raw(bytes.Slice(i * Size, Size));
            values[i] = _overloads.AsSpan().Contains(raw) ? double.PositiveInfinity : (raw * _gain) + _offset;
        }
    }

    public double Raw(ReadOnlySpan<byte> bytes)
    {
        Span<byte> ordered = stackalloc byte[8];
        for (int i = 0; i < Size; i++)
        {
            int from = _order[0] is 'D' or 'C' ? Size - 1 - i : i;
            ordered[i] = bytes[_order[0] is 'B' or 'C' && Size > 1 ? from ^ 1 : from];
        }

        int unused = 64 - (8 * Size);
        return _kind switch
        {
            'u' => BinaryPrimitives.ReadUInt64BigEndian(ordered) >> unused,
            'i' => BinaryPrimitives.ReadInt64BigEndian(ordered) >> unused,
            _ => Size == 4 ? BinaryPrimitives.ReadSingleBigEndian(ordered) : BinaryPrimitives.ReadDoubleBigEndian(ordered),
        };
    }
}
