using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>Answers the queries of a user's SCPI profile, and accepts every other command.</summary>
internal sealed class PlainMeter(YamlValue profile, int channels) : SimulatedInstrument
{
    private readonly LineTemplate _line = new(profile, channels, 9.9e37);
    private readonly string _query = profile.Required("query").Text();
    private readonly string _identify = profile["identify"]?.Text() ?? "*IDN?";
    private readonly string _identity = profile["simulator"]?["identity"]?.Text()
        ?? $"Simulated,{profile["identity"]?.Text() ?? "meter"},0,1.0";
    private readonly YamlValue? _answers = profile["simulator"]?["answers"];
    private readonly string? _errors = profile["errors"]?.Text();
    private readonly string _prompt = profile["prompts"]?.Items() is [{ } success, ..] ? success.Text() + "\r\n" : "";

    public override IReadOnlyCollection<FaultKind> Faults => [.. DialogueFaults, FaultKind.Nul, FaultKind.Overload];

    public override double Interval => 0.02;

    public override int Channels => _line.Channels;

    private string? Answer(string command)
    {
        if (command == _identify || command == _errors)
        {
            return command == _identify ? _identity : "+0,\"No error\"";
        }

        return _answers?[command]?.Text() ?? (command.EndsWith('?') ? "1" : null);
    }

    protected override void Obey(string command)
    {
        if (command != _query)
        {
            Say((Answer(command) is { } answer ? answer + "\r\n" : "") + _prompt);
        }
        else if (Host.Take() is { } reading)
        {
            Host.AwaitConversion(0);
            Say(_line.Write(_line.Shown(reading)) + "\r\n" + _prompt, readings: 1);
        }
    }
}
