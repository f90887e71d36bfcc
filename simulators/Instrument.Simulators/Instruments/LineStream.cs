using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments;

/// <summary>A sketch that prints one line a sample, with a counter and a time where the profile expects them.</summary>
internal sealed class LineStream(YamlValue profile, int channels) : SimulatedInstrument
{
    private readonly LineTemplate _line = new(profile, channels, double.PositiveInfinity);
    private readonly int _counterField = profile["counter"]?.Integer(0, 4096) ?? 0;
    private readonly int _timeField = profile["time"]?.Integer(0, 4096) ?? 0;
    private readonly string? _request = profile["request"]?.Text();
    private readonly string _ending = profile["terminator"]?.Text() is { Length: > 0 } terminator ? terminator : "\r\n";
    private readonly double _tick = profile["tick"]?.Seconds() ?? 1e-3;

    public override IReadOnlyCollection<FaultKind> Faults => [.. StreamFaults, FaultKind.Nul, FaultKind.Overload, FaultKind.Overflow];

    public override double Interval { get; } = profile["interval"]?.Seconds() ?? 0.01;

    public override int Channels => _line.Channels;

    public override void PowerOn() => IsSampling = _request is null;

    public override void Sample()
    {
        // A sketch whose queue overflows loses lines and says nothing.
        if (Host.Take() is not { Fault: not FaultKind.Overflow } reading)
        {
            return;
        }

        List<double> fields = _line.Shown(reading);
        (int Field, double Value)[] extras = [(_counterField, reading.Index), (_timeField, Math.Round(reading.Time / _tick) % (1L << 32))];
        foreach ((int field, double value) in extras.Where(extra => extra.Field > 0 && !_line.IsCustom).Order())
        {
            fields.Insert(Math.Min(field - 1, fields.Count), value);
        }

        Say(_line.Write(fields) + _ending, readings: 1);
    }

    protected override void Obey(string command)
    {
        if (command == _request)
        {
            Sample();
        }
    }
}
