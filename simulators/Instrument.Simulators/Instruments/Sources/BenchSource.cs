using System.Text;
using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Sources;

/// <summary>A calibrator or supply with one level and one switch, in the language of its model.</summary>
public sealed class BenchSource(SourceModel model, bool isGpib) : SimulatedInstrument
{
    private const int ErrorQueueLength = 20;

    private int _errors;

    public double Level { get; private set; }

    public string Unit { get; private set; } = "V";

    public bool IsOn { get; private set; }

    // The other faults strike at a reading, and a source takes none.
    public override IReadOnlyCollection<FaultKind> Faults => [FaultKind.Split];

    public override double Interval => 1;

    public override void PowerOn()
    {
        base.PowerOn();
        Level = _errors = 0;
        IsOn = false;
    }

    /// <summary>Without an ending, a command is whatever arrives together.</summary>
    public override void Receive(ReadOnlySpan<byte> bytes) => base.Receive(model.Ending.Length > 0 ? bytes : [.. bytes, (byte)'\n']);

    protected override void Obey(string command)
    {
        command = command.TrimStart(':');
        IsRemote = command == "REMOTE" || (IsRemote && command != "LOCAL");
        if (Answer(command) is { } answer)
        {
            Host.Send(Encoding.Latin1.GetBytes(answer + model.Ending));
        }
        else if ((model.NeedsRemote && !isGpib && !IsRemote) || !Execute(command))
        {
            _errors = Math.Min(_errors + 1, ErrorQueueLength);
        }
    }

    private static Match Matches(string command, string pattern) => Regex.Match(command, $"^({pattern})$", RegexOptions.IgnoreCase);

    private string? Answer(string command)
    {
        if (Matches(command, model.ErrorQuery).Success)
        {
            bool hasError = _errors > 0;
            _errors -= hasError ? 1 : 0;
            return hasError ? "-113,\"Undefined header\"" : "0,\"No Error\"";
        }

        return command switch
        {
            "*IDN?" => model.Identity,
            "*OPC?" => "1",
            _ => model.Queries.FirstOrDefault(query => Matches(command, query.Query).Success).Answer?.Invoke(this),
        };
    }

    private bool Execute(string command)
    {
        if (Matches(command, model.Set).Groups is var set && Number.TryParse(set["v"].Value, out double level))
        {
            IsOn &= Math.Abs(level) <= model.StandbyAbove || Math.Abs(Level) > model.StandbyAbove;
            Level = level;
            Unit = set["u"].Success ? set["u"].Value : Unit;
            return true;
        }

        bool switchesOn = Matches(command, model.On).Success;
        if (switchesOn || command == "*RST" || Matches(command, model.Off).Success)
        {
            IsOn = switchesOn;
            Level = command == "*RST" ? 0 : Level;
            return true;
        }

        _errors = command == "*CLS" ? 0 : _errors;
        return command is "*CLS" or "\u0003" || Matches(command, model.Accepted).Success;
    }
}
