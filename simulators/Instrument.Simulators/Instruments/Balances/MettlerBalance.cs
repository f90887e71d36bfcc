namespace Instrument.Simulators.Instruments.Balances;

/// <summary>Level 0 of Mettler Toledo's MT-SICS.</summary>
internal sealed class MettlerBalance : Balance
{
    protected override string Overload => "S +";

    protected override string Line(double weight, string unit, bool isStable) =>
        FormattableString.Invariant($"S {(isStable ? 'S' : 'D')} {weight,10:F3} {unit}");

    protected override void Obey(string command)
    {
        IsSampling = command == "SIR" || (IsSampling && command is not ("@" or "S" or "SI"));
        if (command is "S" or "SI")
        {
            Sample();
        }
        else if (command != "SIR")
        {
            Say(command is "@" or "I4" ? "I4 A \"0123456789\"\r\n" : "ES\r\n");
        }
    }
}
