using System.Globalization;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>Fluke's 45 and 8808A: an optional echo, the reply, then a prompt. The rates are readings a second at S, M and F.</summary>
internal sealed class FlukeMeter(string model, bool echoes, double[] rates) : SimulatedInstrument
{
    private const string Done = "=>\r\n";

    private string _function = "VDC";
    private int _rate = 1;
    private bool _showsUnit;

    public override IReadOnlyCollection<FaultKind> Faults =>
        [.. DialogueFaults, FaultKind.Nul, FaultKind.Overload, FaultKind.Unit, FaultKind.Range];

    public override double Interval => 1 / rates[_rate];

    public override byte[] StaleReply => "+7.7777E+0\r\n=>\r\n"u8.ToArray();

    public override void PowerOn()
    {
        base.PowerOn();
        (_function, _rate, _showsUnit) = ("VDC", 1, false);
    }

    protected override void Obey(string command)
    {
        Say(command == "\u0003" ? "\r\n" : echoes ? command + "\r\n" : "");
        string[] words = command.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words is ["MEAS1?" or "MEAS?" or "VAL1?" or "VAL?"])
        {
            Measure();
            return;
        }

        Say(words switch
        {
            ["*IDN?"] => $"FLUKE, {model}, 1234567, 1.0 D1.0\r\n{Done}",
            ["FUNC1?"] => $"{_function}\r\n{Done}",
            ["VDC" or "VAC" or "ADC" or "AAC" or "OHMS"] => Do(() => _function = words[0]),
            ["RATE", "S" or "M" or "F"] => Do(() => _rate = "SMF".IndexOf(words[1], StringComparison.Ordinal)),
            ["FORMAT", "1" or "2"] => Do(() => _showsUnit = words[1] == "2"),
            ["REMS" or "LOCS"] => Do(() => IsRemote = words[0] == "REMS"),
            ["\u0003" or "AUTO"] or ["RANGE", "1" or "2" or "3" or "4" or "5"] => Done,
            ["RANGE" or "RATE" or "FORMAT", _] => "!>\r\n",
            _ => "?>\r\n",
        });
    }

    private static string Do(Action action)
    {
        action();
        return Done;
    }

    private void Measure()
    {
        Host.AwaitConversion(Interval);
        if (Host.Take() is not { } reading)
        {
            return;
        }

        // A higher range shows one digit less.
        bool isOtherUnit = reading.Fault == FaultKind.Unit;
        string format = reading.Fault == FaultKind.Range ? "+0.000E+0;-0.000E+0" : "+0.0000E+0;-0.0000E+0";
        string value = reading.Fault == FaultKind.Overload || !double.IsFinite(reading.Value) ? "+1E+9"
            : (isOtherUnit ? 0.0123 : reading.Value).ToString(format, CultureInfo.InvariantCulture);
        Say($"{value}{(!_showsUnit ? "" : isOtherUnit ? " HZ" : $" {_function}")}\r\n", readings: 1);
        Say(Done);
    }
}
