namespace Instrument.Simulators.Instruments.Balances;

/// <summary>Sartorius's SBI. It prints on ESC P, and leaves the unit blank while the weight moves.</summary>
internal sealed class SartoriusBalance : Balance
{
    public override IReadOnlyCollection<Faults.FaultKind> Faults => [.. WireFaults, Simulators.Faults.FaultKind.Overload];

    protected override string Overload => "Stat        High    ";

    protected override string Line(double weight, string unit, bool isStable) =>
        FormattableString.Invariant($"N     {(weight < 0 ? '-' : '+')}{Math.Abs(weight),9:F3} {(isStable ? unit : ""),-3}");

    protected override void Obey(string command)
    {
        if (command == "\eP")
        {
            Sample();
        }
    }
}
