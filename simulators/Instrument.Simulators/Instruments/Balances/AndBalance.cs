namespace Instrument.Simulators.Instruments.Balances;

/// <summary>A&amp;D's standard format. Its overload line parses as a number.</summary>
internal sealed class AndBalance : Balance
{
    protected override string Overload => "OL,+9999999E+19";

    protected override string Line(double weight, string unit, bool isStable) =>
        FormattableString.Invariant($"{(isStable ? "ST" : "US")},{weight:+0000.000;-0000.000}{unit,3}");

    protected override void Obey(string command)
    {
        IsSampling = command == "SIR" || (IsSampling && command != "C");
        if (command is "Q" or "S" or "SI")
        {
            Sample();
        }
        else if (command is not ("SIR" or "C"))
        {
            Say("EC,E01\r\n");
        }
    }
}
