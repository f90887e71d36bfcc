using System.CommandLine;
using Instrument.Acquisition;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Simulators;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary>The options that describe one device on the command line.</summary>
internal sealed class DeviceOptions
{
    private readonly Option<string> _profile =
        Text("--profile", "NAME_OR_FILE", "A shipped profile (see 'instrument profiles') or a profile file. Default: ask the instrument.");

    private readonly Option<int?> _address =
        new("--address") { Description = "The Modbus unit, or the GPIB address behind a Prologix adapter.", HelpName = "N" };

    private readonly Option<string[]> _signal =
        new("--signal") { Description = "For the profile 'simulator': a channel's signal, as mean=10,ar=0.01:0.9.", HelpName = "SPEC" };

    private readonly Option<string> _port = Text("--port", "PORT", $"{PortAddress.Forms}.");
    private readonly Option<string[]> _set = SetOption();
    private readonly Option<int?> _baud = new("--baud") { Description = "The baud rate, if not the profile's.", HelpName = "RATE" };
    private readonly Option<string> _format = Text("--serial-format", "8N1", "Data bits, parity and stop bits, if not the profile's.");
    private readonly Option<string> _poll = Text("--poll", "TIME", "The time between polls. Default: as fast as the meter keeps up.");
    private readonly Option<string> _timeout = Text("--timeout", "TIME", "How long to wait for a reply, if not the profile's time.");
    private readonly Option<bool> _trace = new("--trace") { Description = "Show the bytes both ways on standard error." };
    private readonly Option<string> _capture = Text("--capture", "FILE", "Save the bytes both ways, for --port replay:FILE.");

    /// <summary>The drivers that the program has.</summary>
    public static DriverRegistry Drivers { get; } = DriverRegistry.Standard.With(new SimulatorDriver());

    public static Option<string[]> SetOption() => new("--set")
    {
        Description = "A setting of the profile, as range=10. 'instrument profiles NAME' lists them.",
        HelpName = "KEY=VALUE",
    };

    public static IEnumerable<SettingValue> Settings(string[]? pairs) => (pairs ?? []).Select(Setting);

    public static int? CheckBaud(int? baud) => baud is < 50 or > SerialSettings.MaxBaud
        ? throw new InputException($"--baud: {baud} is not a baud rate, such as 9600 or 115200.")
        : baud;

    public void AddTo(Command command) =>
        command.AddOptions(_profile, _port, _set, _address, _baud, _format, _poll, _timeout, _signal, _trace, _capture);

    public DeviceDefinition Read(ParseResult parsed)
    {
        (string name, SerialSettings? found) = parsed.GetValue(_profile) is { } named ? (named, null) : Identify(parsed);
        Profile profile = ProfileCatalog.Load(name, Settings(parsed.GetValue(_set)), "--profile", drivers: Drivers.All);
        DeviceDefinition device = new(profile.Name, profile, profile.NeedsPort ? Port(parsed).Text : profile.Name)
        {
            Address = parsed.GetValue(_address) ?? profile.Address,
            Serial = Serial(parsed, found ?? profile.Serial),
            Interval = parsed.GetSeconds(_poll) ?? profile.Interval,
            Timeout = parsed.GetSeconds(_timeout) ?? profile.Timeout,
            Trace = parsed.GetValue(_trace),
            Capture = parsed.GetValue(_capture),
        };
        if (parsed.GetValue(_signal) is [_, ..] signals)
        {
            device = profile.IsSimulator
                ? SimulatorDriver.WithSignals(device, signals, "--signal")
                : throw new InputException("--signal goes only with --profile simulator.");
        }

        if (device.Source is not null && profile.Yaml["query"] is null)
        {
            throw new InputException($"--profile: '{profile.Name}' is a source, and gives no readings. 'instrument calibrate' uses it.");
        }

        return device.Validate() is { } problem ? throw new InputException(problem) : device;
    }

    private static SettingValue Setting(string pair) => pair.Split('=', 2) is [string name, string value]
        ? new SettingValue(name.Trim(), value, "--set")
        : throw new InputException($"--set: write '{pair}' as KEY=VALUE, such as range=10.");

    private (string Profile, SerialSettings? Serial) Identify(ParseResult parsed)
    {
        if (parsed.GetValue(_port) is null || parsed.GetValue(_address) is not null)
        {
            throw new InputException(parsed.GetValue(_port) is null
                ? "Give --port, or --profile simulator to try without an instrument. 'instrument ports' lists the ports there are."
                : "--address needs --profile, since an instrument on a bus is not asked for its name. 'scpi' reads most GPIB meters.");
        }

        PortAddress port = Port(parsed);
        if (Prober.ProfileOf(port) is { } implied)
        {
            return (implied, null);
        }

        Console.Error.WriteLine($"Asking what is on {port}.");
        ProbeResult found = new Prober(port, CheckBaud(parsed.GetValue(_baud))).Run(_ => { }, CancellationToken.None)
            ?? throw ProbeCommand.Silence(port);
        if (found.Certain is not { } profile)
        {
            string fitting = string.Join(" or ", found.Profiles.Select(each => each.Name));
            throw found.Profiles.Count > 0
                ? new InputException($"{port} says '{found.Heard}', which may be {fitting}. Choose with --profile.")
                : new EquipmentException($"{port} says '{found.Heard}', which no shipped profile fits. 'instrument probe' tells more.");
        }

        Console.Error.WriteLine($"Using --profile {profile.Name}{ProbeCommand.SerialOptions(found, profile)}: {profile.Title}.");
        return (profile.Name, found.Serial is { } heard ? ProbeCommand.SerialFor(heard, profile) : null);
    }

    private PortAddress Port(ParseResult parsed) => PortAddress.Parse(
        parsed.GetValue(_port) ?? throw new InputException("--port is missing. 'instrument ports' lists the ports there are."), "--port");

    private SerialSettings Serial(ParseResult parsed, SerialSettings usual)
    {
        string format = Spelling.Choose(parsed.GetValue(_format) ?? usual.Format, "--serial-format", SerialSettings.Formats);
        return usual with { Baud = CheckBaud(parsed.GetValue(_baud)) ?? usual.Baud, Format = format };
    }
}
