using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>A UNI-T UT61E on DC volts, autoranging over its 22,000 counts.</summary>
internal sealed class Ut61e : SimulatedInstrument
{
    private const int MaxCounts = 22_000;
    private const string FourPointSevenKiloohms = "204700300020\r\n";

    public override IReadOnlyCollection<FaultKind> Faults =>
        [.. StreamFaults, FaultKind.Nul, FaultKind.Overload, FaultKind.Unit, FaultKind.Range];

    public override double Interval => 0.5;

    public override void PowerOn() => IsSampling = true;

    public override void Sample()
    {
        if (Host.Take() is not { } reading)
        {
            return;
        }

        int range = reading.Fault == FaultKind.Range ? 1 : 0;
        double Counts() => Math.Round(Math.Abs(reading.Value) * Math.Pow(10, 4 - range));
        while (range < 3 && Counts() > MaxCounts)
        {
            range++;
        }

        bool isOverload = reading.Fault == FaultKind.Overload || !(Counts() <= MaxCounts);
        char status = (char)('0' + (reading.Value < 0 ? 4 : 0) + (isOverload ? 1 : 0));
        Say(reading.Fault == FaultKind.Unit ? FourPointSevenKiloohms : $"{range}{(isOverload ? 22580 : (int)Counts()):D5};{status}00:0\r\n",
            readings: 1);
    }
}
