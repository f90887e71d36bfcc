using System.CommandLine;
using Instrument.Acquisition;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Simulators;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary>The options that describe one device on the command line.</summary>
internal sealed class DeviceOptions
{
    private readonly Option<string> _profile = new(
        "--profile")
    {
        Description = "A shipped profile (see 'instrument profiles') or a profile file.",
        HelpName = "NAME_OR_FILE",
        Required = true
    };
    private readonly Option<string> _port = Text(
        "--port", "PORT", "/dev/ttyUSB0, COM3, tcp://host:5025, /dev/usbtmc0 or usb:VID:PID[:SERIAL].");
    private readonly Option<string[]> _set = SetOption();
    private readonly Option<int?> _address = new(
        "--address")
    { Description = "The Modbus unit, or the GPIB address behind a Prologix adapter.", HelpName = "N" };
    private readonly Option<int?> _baud = new("--baud") { Description = "The baud rate, if not the profile's.", HelpName = "RATE" };
    private readonly Option<string> _format = Text("--serial-format", "8N1", "Data bits, parity and stop bits, if not the profile's.");
    private readonly Option<string> _poll = Text("--poll", "TIME", "The time between polls. Default: as fast as the meter keeps up.");
    private readonly Option<string> _timeout = Text(
        "--timeout", "TIME", "How long to wait for a reply or a reading, if not the profile's time.");
    private readonly Option<string[]> _signal = new(
        "--signal")
    { Description = "For the profile 'simulator': a channel's signal, as mean=10,ar=0.01:0.9.", HelpName = "SPEC" };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show the bytes both ways on standard error." };

    /// <summary>The drivers that the program has.</summary>
    public static DriverRegistry Drivers { get; } = DriverRegistry.Standard.With(new SimulatorDriver());

    public static Option<string[]> SetOption() =>
        new("--set")
        {
            Description = "A setting of the profile, as range=10. 'instrument profiles NAME' lists them.",
            HelpName = "KEY=VALUE"
        };

    public static IEnumerable<SettingValue> Settings(string[]? pairs) =>
        (pairs ?? []).Select(pair => pair.Split('=', 2) is [string name, string value]
        ? new SettingValue(name.Trim(), value, "--set")
        : throw new InputException($"--set: write '{pair}' as KEY=VALUE, such as range=10."));

    public void AddTo(Command command) =>
        command.AddOptions(_profile, _port, _set, _address, _baud, _format, _poll, _timeout, _signal, _trace);

    public DeviceDefinition Read(ParseResult parsed)
    {
        Profile profile = ProfileCatalog.Load(
            parsed.GetRequiredValue(_profile), Settings(parsed.GetValue(_set)), "--profile", drivers: Drivers.All);
        DeviceDefinition device = new(profile.Name, profile, profile.NeedsPort ? Port(parsed).Text : profile.Name)
        {
            Address = parsed.GetValue(_address) ?? profile.Address,
            Serial = Serial(parsed, profile.Serial),
            Interval = parsed.GetSeconds(_poll) ?? profile.Interval,
            Timeout = parsed.GetSeconds(_timeout) ?? profile.Timeout,
            Trace = parsed.GetValue(_trace),
        };
        if (parsed.GetValue(_signal) is [_, ..] signals)
        {
            device = profile.IsSimulator
                ? SimulatorDriver.WithSignals(device, signals, "--signal")
                : throw new InputException("--signal goes only with --profile simulator.");
        }

        return device.Validate() is { } problem ? throw new InputException(problem) : device;
    }

    private PortAddress Port(ParseResult parsed) => PortAddress.Parse(
        parsed.GetValue(_port) ?? throw new InputException("--port is missing. 'instrument ports' lists the ports there are."), "--port");

    private SerialSettings Serial(ParseResult parsed, SerialSettings usual)
    {
        int baud = parsed.GetValue(_baud) ?? usual.Baud;
        if (baud is < 50 or > SerialSettings.MaxBaud)
        {
            throw new InputException($"--baud: {baud} is not a baud rate, such as 9600 or 115200.");
        }

        string format = parsed.GetValue(_format)?.ToUpperInvariant() ?? usual.Format;
        return usual with { Baud = baud, Format = Spelling.Choose(format, "--serial-format", SerialSettings.Formats) };
    }
}
