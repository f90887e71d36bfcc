using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Gpib;

/// <summary>A meter from before SCPI: codes of a letter and a digit, and a reading whenever it is addressed to talk.</summary>
internal sealed partial class Hp3478A : SimulatedInstrument
{
    private double _limit = double.MaxValue;
    private char _digits = '5';

    public override IReadOnlyCollection<FaultKind> Faults => [.. DialogueFaults, FaultKind.Overload];

    public override double Interval => _digits switch { '3' => 0.02, '4' => 0.06, _ => 0.5 };

    public void Talk()
    {
        Host.AwaitConversion(Interval);
        if (Host.Take() is { } reading)
        {
            double shown = reading.Fault == FaultKind.Overload || !(Math.Abs(reading.Value) <= _limit) ? 9.99999e9 : reading.Value;
            Say(shown.ToString("+0.00000E+0;-0.00000E+0", CultureInfo.InvariantCulture) + "\r\n", readings: 1);
        }
    }

    protected override void Obey(string command)
    {
        foreach (string code in Code().Matches(command).Select(match => match.Value))
        {
            _digits = code[0] == 'N' ? code[1] : _digits;
            _limit = code == "RA"
                ? double.MaxValue
                : code[0] == 'R' ? 3.03099 * Math.Pow(10, int.Parse(code[1..], CultureInfo.InvariantCulture)) : _limit;
        }
    }

    [GeneratedRegex("RA|R-?[0-9]|N[345]")]
    private static partial Regex Code();
}
