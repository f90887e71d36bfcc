using System.Globalization;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>Writes a reading as a field of a user's frames or Modbus profile describes it.</summary>
internal sealed class StoredNumber(YamlValue entry, string defaultOrder)
{
    private readonly string _type = entry.Required("type").Text().ToLowerInvariant();
    private readonly string _order = (entry["order"]?.Text() ?? defaultOrder).ToUpperInvariant();
    private readonly double _gain = entry["gain"]?.Number() ?? 1;
    private readonly double _offset = entry["offset"]?.Number() ?? 0;
    private readonly double? _overload = entry["overload"].OneOrMany() is [.., var last] ? last.Number() : null;

    public int Count { get; } = entry["count"]?.Integer(1, 1024) ?? 1;

    public string Role { get; } = entry["role"]?.Text().ToLowerInvariant() ?? "reading";

    public int Size => int.Parse(string.Concat(_type.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture) / 8;

    public byte[] Show(double value, FaultKind? fault)
    {
        double raw = fault == FaultKind.Overload ? _overload ?? double.PositiveInfinity : (value - _offset) / _gain;
        double span = Math.Pow(256, Size);
        return Bytes(_type[0] switch
        {
            'f' => Size == 4 ? BitConverter.SingleToInt32Bits((float)raw) : BitConverter.DoubleToInt64Bits(raw),
            'u' => (long)Math.Clamp(Math.Round(raw), 0, span - 1),
            _ => (long)Math.Clamp(Math.Round(raw), -span / 2, (span / 2) - 1),
        });
    }

    public byte[] Bytes(long bits)
    {
        IEnumerable<byte> highFirst = Enumerable.Range(1, Size).Select(place => (byte)(bits >> (8 * (Size - place))));
        return _order switch
        {
            "LITTLE" or "DCBA" => [.. highFirst.Reverse()],
            "CDAB" => [.. highFirst.Chunk(2).Reverse().SelectMany(word => word)],
            "BADC" => [.. highFirst.Chunk(2).SelectMany(word => Enumerable.Reverse(word))],
            _ => [.. highFirst],
        };
    }
}
