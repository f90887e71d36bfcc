using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>Waveshare's eight-channel Modbus input, in its voltage mode, as one or more units on a bus.</summary>
internal sealed class WaveshareModule(IReadOnlyList<int> units, bool isTcp) : ModbusServer(units, isTcp)
{
    private const int Inputs = 8;
    private const int ModeRegisters = 0x1000;
    private const int MilliampereMode = 2;

    private readonly int[] _modes = new int[Inputs];
    private bool _isSwitched;

    public override IReadOnlyCollection<FaultKind> Faults => [.. DialogueFaults, FaultKind.Unit];

    public override double Interval => 0.1;

    public override int Channels => Inputs * Units.Count;

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=1 ar=0.005:0.8", "");

    public override byte[] StaleReply => Frame([0xFF, 0xFF], [(byte)Units[0], .. Registers(4, Enumerable.Repeat(7778, Inputs))]);

    private static byte[] Registers(int function, IEnumerable<int> values)
    {
        byte[] data = [.. values.SelectMany(value => new[] { (byte)(value >> 8), (byte)value })];
        return [(byte)function, (byte)data.Length, .. data];
    }

    protected override (byte[] Reply, int Readings)? Answer(int position, int function, int address, int count)
    {
        int mode = address - ModeRegisters;
        byte[]? reply = function switch
        {
            3 or 4 when count is < 1 or > 125 => [(byte)(function | 0x80), 3],
            4 when address + count <= Inputs => Measure((position * Inputs) + address, count),
            3 when mode >= 0 && mode + count <= Inputs =>
                Registers(3, _modes.Skip(mode).Take(count).Select(each => _isSwitched ? MilliampereMode : each)),
            3 when address is 0x4000 or 0x8000 && count == 1 => Registers(3, [address == 0x4000 ? Units[position] : 100]),
            6 when mode is >= 0 and < Inputs && count <= 4 =>
                SetMode(mode, count, [6, (byte)(address >> 8), (byte)address, 0, (byte)count]),
            _ => [(byte)(function | 0x80), (byte)(function is 3 or 4 or 6 ? 2 : 1)],
        };
        return reply is null ? null : (reply, reply[0] == 4 ? 1 : 0);
    }

    private byte[] SetMode(int input, int mode, byte[] echo)
    {
        _modes[input] = mode;
        return echo;
    }

    private byte[]? Measure(int first, int count)
    {
        Host.AwaitConversion(0);
        if (Host.Take() is not { } reading)
        {
            return null;
        }

        _isSwitched = reading.Fault == FaultKind.Unit;
        double[] inputs = reading.Values.Slice(first, count).ToArray();

        // No register value means "invalid", so a missing reading is a device failure.
        return inputs.Any(double.IsNaN)
            ? [0x84, 4]
            : Registers(4, inputs.Select(volts => _isSwitched ? 12_345 : (int)Math.Clamp(Math.Round(1000 * volts), 0, 10_000)));
    }
}
