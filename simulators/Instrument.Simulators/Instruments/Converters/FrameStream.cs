using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>Sends the binary frames of a user's profile.</summary>
internal sealed class FrameStream(YamlValue profile) : SimulatedInstrument
{
    private readonly byte[] _sync = [.. profile.Required("sync").OneOrMany().Select(value => (byte)value.Integer(0, 255))];
    private readonly StoredNumber[] _fields =
        [.. profile.Required("fields").Items().Select(field => new StoredNumber(field, OrderOf(profile)))];
    private readonly string _checksum = profile["checksum"]?.Text().ToLowerInvariant() ?? "none";
    private readonly bool _coversSync = profile["checksumCoversSync"]?.Boolean() ?? false;
    private readonly bool _isLittle = OrderOf(profile).ToUpperInvariant() is "LITTLE" or "DCBA";

    public override IReadOnlyCollection<FaultKind> Faults => [.. StreamFaults, FaultKind.Overload, FaultKind.Overflow];

    public override double Interval { get; } = profile["interval"]?.Seconds() ?? 0.01;

    public override int Channels => _fields.Where(each => each.Role == "reading").Sum(each => each.Count);

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=20 ar=2:0.8", "");

    /// <summary>A CRC by long division of the message's bits, with the parameters of the RevEng catalogue.</summary>
    public static int Crc(IEnumerable<byte> bytes, int width, int polynomial, int start, bool isReflected)
    {
        int register = start;
        foreach (int bit in bytes.SelectMany(
            value => Enumerable.Range(0, 8).Select(place => (value >> (isReflected ? place : 7 - place)) & 1)))
        {
            register = ((register << 1) & ((1 << width) - 1)) ^ (((register >> (width - 1)) ^ bit) * polynomial);
        }

        return isReflected ? Enumerable.Range(0, width).Sum(place => ((register >> place) & 1) << (width - 1 - place)) : register;
    }

    public override void PowerOn() => IsSampling = true;

    public override void Sample()
    {
        if (Host.Take() is not { Fault: not FaultKind.Overflow } reading)
        {
            return;
        }

        List<byte> frame = [.. _sync];
        int channel = 0;
        foreach (StoredNumber number in _fields.SelectMany(each => Enumerable.Repeat(each, each.Count)))
        {
            frame.AddRange(number.Role == "reading"
                ? number.Show(reading.Values.Span[channel++], reading.Fault)
                : number.Bytes(number.Role == "counter" ? reading.Index : 0));
        }

        Host.Send([.. frame, .. Check(frame[(_coversSync ? 0 : _sync.Length)..])], readings: 1);
    }

    private static string OrderOf(YamlValue profile) => profile["order"]?.Text() ?? "little";

    private static byte[] Word(int value, bool isLittle) =>
        isLittle ? [(byte)value, (byte)(value >> 8)] : [(byte)(value >> 8), (byte)value];

    private byte[] Check(List<byte> bytes) => _checksum switch
    {
        "sum8" => [(byte)bytes.Sum(value => value)],
        "xor8" => [bytes.Aggregate((one, other) => (byte)(one ^ other))],
        "crc8" => [(byte)Crc(bytes, 8, 0x07, 0, isReflected: false)],
        "crc8-maxim" => [(byte)Crc(bytes, 8, 0x31, 0, isReflected: true)],
        "crc16-ccitt-false" => Word(Crc(bytes, 16, 0x1021, 0xFFFF, isReflected: false), _isLittle),
        "crc16-xmodem" => Word(Crc(bytes, 16, 0x1021, 0, isReflected: false), _isLittle),
        "crc16-modbus" => Word(Crc(bytes, 16, 0x8005, 0xFFFF, isReflected: true), isLittle: true),
        _ => [],
    };
}
