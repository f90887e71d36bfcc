using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.Instruments.Balances;

/// <summary>A balance that shows grams to three decimals, ten times a second. Its other unit is the carat, a fifth of a gram.</summary>
internal abstract class Balance : SimulatedInstrument
{
    private const double Capacity = 5000;
    private const double Steady = 0.005;

    private double _previous;

    public override IReadOnlyCollection<FaultKind> Faults => [.. StreamFaults, FaultKind.Nul, FaultKind.Overload, FaultKind.Unit];

    public override double Interval => 0.1;

    public override SignalSpec DefaultSignal => SignalSpec.Parse("mean=100 ar=0.003:0.8", "");

    protected abstract string Overload { get; }

    public override void Sample()
    {
        if (Host.Take() is not { } reading)
        {
            return;
        }

        bool isStable = Math.Abs(reading.Value - _previous) < Steady;
        _previous = reading.Value;
        string line = reading.Fault == FaultKind.Overload || !(Math.Abs(reading.Value) < Capacity) ? Overload
            : reading.Fault == FaultKind.Unit ? Line(5 * reading.Value, "ct", isStable)
            : Line(reading.Value, "g", isStable);
        Say(line + "\r\n", readings: 1);
    }

    protected abstract string Line(double weight, string unit, bool isStable);
}
