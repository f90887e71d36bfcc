using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Converters;

/// <summary>Has the registers of a user's Modbus profile, and no others. Reading the first of them takes a new reading.</summary>
internal sealed class PlainModbusUnit : ModbusServer
{
    private readonly (int Function, int Address, StoredNumber Number)[] _groups;
    private readonly Dictionary<(int Function, int Address), byte[]> _registers = [];

    public PlainModbusUnit(YamlValue profile, IReadOnlyList<int> units, bool isTcp)
        : base(units.Count > 0 ? units : [1], isTcp)
    {
        _groups = [.. profile.Required("registers").OneOrMany()
            .Select(group => (Function(group), Address(group), new StoredNumber(group, "big")))];
        Store(new Reading(new double[Inputs], 0, 0, null), 0);
        if (profile["modes"] is { } modes)
        {
            throw modes.Error("a profile with modes can be simulated only if it names a simulator model.");
        }
    }

    public override IReadOnlyCollection<FaultKind> Faults => [.. WireFaults, FaultKind.Late, FaultKind.Overload];

    public override double Interval => 0.1;

    public override int Channels => Inputs * Units.Count;

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=20 ar=2:0.8", "");

    private int Inputs => _groups.Sum(group => group.Number.Count);

    protected override (byte[] Reply, int Readings)? Answer(int position, int function, int address, int count)
    {
        if (count is < 1 or > 125 || !Enumerable.Range(address, count).All(each => _registers.ContainsKey((function, each))))
        {
            return ([(byte)(function | 0x80), (byte)(function is 3 or 4 ? 2 : 1)], 0);
        }

        bool measures = (function, address, 2 * count) == (_groups[0].Function, _groups[0].Address,
            _groups[0].Number.Size * _groups[0].Number.Count);
        if (measures)
        {
            Host.AwaitConversion(0);
            if (Host.Take() is not { } reading)
            {
                return null;
            }

            Store(reading, position * Inputs);
        }

        return ([(byte)function, (byte)(2 * count), .. Enumerable.Range(address, count).SelectMany(each => _registers[(function, each)])],
            measures ? 1 : 0);
    }

    private static int Function(YamlValue group) => group.Required("function").Integer(3, 4);

    private static int Address(YamlValue group) => group.Required("address").Integer(0, ushort.MaxValue);

    private void Store(Reading reading, int channel)
    {
        foreach ((int function, int address, StoredNumber number) in _groups)
        {
            double[] values = reading.Values.Slice(channel, number.Count).ToArray();
            channel += number.Count;
            foreach ((int index, byte[] register) in values.SelectMany(value => number.Show(value, reading.Fault)).Chunk(2).Index())
            {
                _registers[(function, address + index)] = register;
            }
        }
    }
}
