using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>The example sketch's binary frames: A5 5A, a counter, the codes and a CRC, all low byte first.</summary>
internal sealed class AdcStream(int channels) : SimulatedInstrument
{
    private ushort _counter;

    public override IReadOnlyCollection<FaultKind> Faults => [.. StreamFaults, FaultKind.Overload, FaultKind.Overflow];

    public override double Interval => 0.01;

    public override int Channels => channels;

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=512 ar=3:0.8", "");

    public override void PowerOn() => (IsSampling, _counter) = (true, 0);

    public override void Sample()
    {
        int number = _counter++;
        if (Host.Take() is not { Fault: not FaultKind.Overflow } reading)
        {
            return;
        }

        IEnumerable<int> codes = reading.Values.ToArray().Select(value =>
            reading.Fault == FaultKind.Overload || double.IsNaN(value)
                ? short.MaxValue
                : (int)Math.Clamp(Math.Round(value), short.MinValue, short.MaxValue));
        byte[] body = [.. codes.Prepend(number).SelectMany(word => new[] { (byte)word, (byte)(word >> 8) })];
        int crc = body.Aggregate(0xFFFF, AddToCrc);
        Host.Send([0xA5, 0x5A, .. body, (byte)crc, (byte)(crc >> 8)], readings: 1);
    }

    // The polynomial 0x1021 a byte at a time, as the sketch computes it.
    private static int AddToCrc(int crc, byte value)
    {
        int x = (crc >> 8) ^ value;
        x ^= x >> 4;
        return ((crc << 8) ^ (x << 12) ^ (x << 5) ^ x) & 0xFFFF;
    }
}
