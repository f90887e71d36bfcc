using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>Ends its replies with CR alone, and appends the unit on request.</summary>
internal sealed class Keithley2000() : ScpiMeter("KEITHLEY INSTRUMENTS INC.,MODEL 2000,0123456,A20  /A02", "\r")
{
    private bool _showsUnit;

    public override IReadOnlyCollection<FaultKind> Faults => [.. base.Faults, FaultKind.Unit];

    protected override bool Execute(string header, string argument)
    {
        IsRemote = true;
        if (header == "FORM:ELEM")
        {
            _showsUnit = argument.Contains("UNIT", StringComparison.Ordinal);
        }
        else if (header == "READ?" && Measure() is { } reading)
        {
            bool isOtherUnit = reading.Fault == FaultKind.Unit;
            string value = Show(isOtherUnit ? 0.0123 : reading.Value, reading.Fault);
            Reply(value.EndsWith("E+37", StringComparison.Ordinal)
                ? "+9.9E37"
                : value + (!_showsUnit ? "" : isOtherUnit ? "VAC" : UnitSuffix), readings: 1);
        }

        return header is "FORM:ELEM" or "READ?" or "INIT:CONT";
    }
}
