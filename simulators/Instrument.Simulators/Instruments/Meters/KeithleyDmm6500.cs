using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>Its readings carry no unit, so a change of function shows only when asked for.</summary>
internal sealed class KeithleyDmm6500() : ScpiMeter("KEITHLEY INSTRUMENTS,MODEL DMM6500,01234567,1.7.3c", "\n")
{
    private bool _isSwitched;

    public override IReadOnlyCollection<FaultKind> Faults => [.. base.Faults, FaultKind.Unit];

    protected override void Reset()
    {
        base.Reset();
        _isSwitched = false;
    }

    protected override bool Execute(string header, string argument)
    {
        IsRemote = header != "LOG";
        if (header is "*LANG?" or "FUNC?")
        {
            Reply(header == "*LANG?" ? "SCPI" : _isSwitched ? "VOLT:AC" : Function);
        }
        else if (header == "READ?" && Measure() is { } reading)
        {
            _isSwitched = reading.Fault == FaultKind.Unit;
            Reply(Show(_isSwitched ? 0.0123 : reading.Value, reading.Fault).TrimStart('+'), readings: 1);
        }

        // LOG is the short form of logout.
        return header is "*LANG?" or "FUNC?" or "READ?" or "LOG";
    }
}
