namespace Instrument.Simulators.Instruments.Balances;

/// <summary>Kern's EW and EG series, set to send without a pause. Its overload line parses as zero.</summary>
internal sealed class KernBalance : Balance
{
    protected override string Overload => "+0000.00 G E";

    public override void PowerOn() => IsSampling = true;

    protected override string Line(double weight, string unit, bool isStable) =>
        FormattableString.Invariant($"{weight:+000.000;-000.000}{unit.ToUpperInvariant(),2} {(isStable ? 'S' : 'U')}");
}
