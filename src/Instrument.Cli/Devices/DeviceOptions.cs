using System.CommandLine;
using Instrument.Acquisition;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Simulated;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Simulators.Signals;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary>The options that describe one device on the command line.</summary>
internal sealed class DeviceOptions
{
    private readonly Option<string> _profile = new("--profile") { Description = "A shipped profile (see 'instrument profiles') or a profile file.", HelpName = "NAME_OR_FILE", Required = true };
    private readonly Option<string> _port = Text("--port", "PORT", "/dev/ttyUSB0, COM3, tcp://host:5025, /dev/usbtmc0 or usb:VID:PID[:SERIAL].");
    private readonly Option<string[]> _set = SetOption();
    private readonly Option<int?> _address = new("--address") { Description = "The Modbus unit, or the GPIB address behind a Prologix adapter.", HelpName = "N" };
    private readonly Option<int?> _baud = new("--baud") { Description = "The baud rate, if not the profile's.", HelpName = "RATE" };
    private readonly Option<string> _format = Text("--serial-format", "8N1", "Data bits, parity and stop bits, if not the profile's.");
    private readonly Option<string> _poll = Text("--poll", "TIME", "The time between polls. Default: as fast as the meter keeps up.");
    private readonly Option<string> _timeout = Text("--timeout", "TIME", "How long to wait for a reply or a reading, if not the profile's time.");
    private readonly Option<string[]> _signal = new("--signal") { Description = "For the profile 'simulator': a channel's signal, as mean=10,ar=0.01:0.9.", HelpName = "SPEC" };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show the bytes both ways on standard error." };

    public static Option<string[]> SetOption() =>
        new("--set") { Description = "A setting of the profile, as range=10. 'instrument profiles NAME' lists them.", HelpName = "KEY=VALUE" };

    public static IEnumerable<SettingValue> Settings(string[]? pairs) => (pairs ?? []).Select(pair => pair.Split('=', 2) is [string name, string value]
        ? new SettingValue(name.Trim(), value, "--set")
        : throw new InputException($"--set: write '{pair}' as KEY=VALUE, such as range=10."));

    public void AddTo(Command command) => command.AddOptions(_profile, _port, _set, _address, _baud, _format, _poll, _timeout, _signal, _trace);

    public DeviceDefinition Read(ParseResult parsed)
    {
        Profile profile = ProfileCatalog.Load(parsed.GetRequiredValue(_profile), Settings(parsed.GetValue(_set)), "--profile");
        DeviceDefinition device = new(profile.Name, profile, profile.IsSimulator ? profile.Name : Port(parsed))
        {
            Address = parsed.GetValue(_address) ?? profile.Address,
            Line = Line(parsed, profile.Line),
            Interval = parsed.GetSeconds(_poll) ?? profile.Interval,
            Timeout = parsed.GetSeconds(_timeout) ?? profile.Timeout,
            Trace = parsed.GetValue(_trace),
            Simulation = new Simulation { Signals = [.. (parsed.GetValue(_signal) ?? []).Select(signal => SignalSpec.Parse(signal, "--signal"))] },
        };
        string? objection = device.Simulation.Signals.Count > 0 && !profile.IsSimulator
            ? "--signal goes only with --profile simulator."
            : profile.Protocol.Objection(device);
        return objection is null ? device : throw new InputException(objection);
    }

    private string Port(ParseResult parsed) =>
        PortName.Check(parsed.GetValue(_port) ?? throw new InputException("--port is missing. 'instrument ports' lists the ports there are."), "--port");

    private LineSettings Line(ParseResult parsed, LineSettings line)
    {
        int baud = parsed.GetValue(_baud) ?? line.Baud;
        string format = parsed.GetValue(_format)?.ToUpperInvariant() ?? line.Format;
        return baud is < 50 or > LineSettings.FastestBaud ? throw new InputException($"--baud: {baud} is not a baud rate, such as 9600 or 115200.")
            : !LineSettings.Formats.Contains(format) ? throw new InputException($"--serial-format: {Spelling.Complaint(format, LineSettings.Formats)}")
            : line with { Baud = baud, Format = format };
    }
}
