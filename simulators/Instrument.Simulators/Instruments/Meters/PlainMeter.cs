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
    private readonly string? _errors = profile["errors"]?.Text();
    private readonly string _prompt = profile["prompts"]?.Items() is [{ } success, ..] ? success.Text() + "\r\n" : "";

    public override IReadOnlyCollection<FaultKind> Faults => [.. DialogueFaults, FaultKind.Nul, FaultKind.Overload];

    public override double Interval => 0.02;

    public override int Channels => _line.Channels;

    protected override void Obey(string command)
    {
        if (command != _query)
        {
            Say((command == _identify
                ? _identity + "\r\n"
                : command == _errors ? "+0,\"No error\"\r\n" : command.EndsWith('?') ? "1\r\n" : "") + _prompt);
        }
        else if (Host.Take() is { } reading)
        {
            Host.AwaitConversion(0);
            Say(_line.Write(_line.Shown(reading)) + "\r\n" + _prompt, readings: 1);
        }
    }
}
