using System.Globalization;
using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>What SCPI multimeters have in common: long and short headers, an error queue, function, range and integration time.</summary>
internal abstract partial class ScpiMeter(string identity, string ending) : SimulatedInstrument
{
    private const int ErrorQueueLength = 20;
    private const double MainsPeriod = 0.02;

    private readonly Queue<string> _errors = new();
    private double? _range;
    private double _cycles = 10;

    /// <summary>The highest current range in amperes. One above 3 A has a terminal of its own, to which nothing is connected.</summary>
    protected virtual double MaxCurrent => 3;

    /// <summary>Autozero doubles the integration time.</summary>
    public override double Interval => Math.Max(0.001, 2 * _cycles * MainsPeriod);

    public override IReadOnlyCollection<FaultKind> Faults => [.. DialogueFaults, FaultKind.Nul, FaultKind.Overload];

    protected string Function { get; private set; } = "VOLT:DC";

    protected string UnitSuffix => Function switch { "CURR:DC" => "ADC", "RES" => "OHM", "FRES" => "OHM4W", _ => "VDC" };

    public override void PowerOn()
    {
        base.PowerOn();
        _errors.Clear();
        Reset();
    }

    protected virtual void Reset() => (Function, _range, _cycles, IsSampling) = ("VOLT:DC", null, 10, false);

    /// <summary>Carries out a command of this model, given in short form; false if it has none such.</summary>
    protected abstract bool Execute(string header, string argument);

    protected override void Obey(string command)
    {
        foreach (string part in command.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(part => part != "\u0003"))
        {
            string[] words = part.Split(' ', 2, StringSplitOptions.TrimEntries);
            string header = Shorten(words[0]);
            string argument = words.Length > 1 ? words[1].ToUpperInvariant() : "";
            if (!Execute(header, argument) && !ExecuteCommon(header, argument))
            {
                ReportFault("-113,\"Undefined header\"");
            }
        }
    }

    protected void Reply(string text, int readings = 0) => Say(text + ending, readings);

    protected void ReportFault(string error)
    {
        if (_errors.Count < ErrorQueueLength)
        {
            _errors.Enqueue(error);
        }
    }

    /// <summary>A range reaches 120 % of its name.</summary>
    protected string Show(double value, FaultKind? fault)
    {
        value = Function == "CURR:DC" && _range > 3 ? 0 : value;
        bool isOverload = fault == FaultKind.Overload || Math.Abs(value) > 1.2 * _range || double.IsInfinity(value);
        double shown = double.IsNaN(value) ? 9.91e37 : value;
        return (isOverload ? 9.9e37 : shown).ToString("+0.00000000E+00;-0.00000000E+00", CultureInfo.InvariantCulture);
    }

    protected Reading? Measure()
    {
        Host.AwaitConversion(Interval);
        return Host.Take();
    }

    protected double? Argument(string argument, double least, double most)
    {
        bool isValid = Number.TryParse(argument.Split(',')[0], out double value) && value >= least && value <= most;
        if (!isValid)
        {
            ReportFault("-222,\"Data out of range\"");
        }

        return isValid ? value : null;
    }

    // A keyword's short form is its first four letters, or three if the fourth is a vowel.
    private static string Shorten(string header) => Keyword().Replace(header.ToUpperInvariant().TrimStart(':'), word =>
        word.Length <= 4 ? word.Value : word.Value[..("AEIOU".Contains(word.Value[3], StringComparison.Ordinal) ? 3 : 4)])
            .Replace("SENS:", "", StringComparison.Ordinal);

    private bool ExecuteCommon(string header, string argument)
    {
        Action? action = header switch
        {
            "*IDN?" => () => Reply(identity),
            "*OPC?" => () => Reply("1"),
            "*RST" => Reset,
            "*CLS" => _errors.Clear,
            "SYST:ERR?" => () => Reply(_errors.TryDequeue(out string? error) ? error : "+0,\"No error\""),
            "SYST:LOC" => () => IsRemote = false,
            "FUNC" => () => Function = Shorten(argument.Trim('"', '\'')),
            "FUNC?" => () => Reply($"\"{Function}\""),
            _ => MeasurementCommand().Match(header) is { Success: true } match ? () => SetUp(match, argument) : null,
        };
        action?.Invoke();
        return action is not null;
    }

    private void SetUp(Match command, string argument)
    {
        string function = command.Groups["function"].Value is "VOLT" or "CURR"
            ? command.Groups["function"].Value + ":DC"
            : command.Groups["function"].Value;
        Function = command.Groups["configure"].Success ? function : Function;
        if (command.Groups["setting"].Value == "NPLC")
        {
            _cycles = Argument(argument, 0.0005, 200) ?? _cycles;
        }
        else if (argument.Split(',')[0] is "" or "AUTO" or "DEF" or ['(', ..] || command.Groups["setting"].Value == "RANG:AUTO")
        {
            _range = null;
        }
        else
        {
            _range = Argument(argument, 0, function switch { "VOLT:DC" => 1000, "CURR:DC" => MaxCurrent, _ => 1e8 }) ?? _range;
        }
    }

    [GeneratedRegex("[A-Z]+")]
    private static partial Regex Keyword();

    [GeneratedRegex("^(?<configure>CONF:)?(?<function>(VOLT|CURR)(:DC)?|F?RES)(?(configure)|:(?<setting>NPLC|RANG|RANG:AUTO))$")]
    private static partial Regex MeasurementCommand();
}
