using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Core;
using Instrument.Files;
using Instrument.Files.Opening;
using Instrument.Simulators;
using Instrument.Simulators.Signals;
using Instrument.Simulators.Wires;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument simulate</c>: a device that speaks a profile's wire protocol, until stopped.</summary>
internal sealed class SimulateCommand : Command
{
    private readonly Argument<string> _profile = new("PROFILE") { Description = "A shipped profile or a profile file." };
    private readonly Option<string> _pty = Text("--pty", "LINK", "Make a pseudo-terminal, with this link to it (Linux).");
    private readonly Option<int?> _tcp = Typed<int?>("--tcp", "PORT", "Listen on this loopback port; 0 takes a free one.");
    private readonly Option<int?> _vxi11 = Typed<int?>(
        "--vxi11", "PORT", "Speak VXI-11 on this loopback port; on 111 any client finds it.");
    private readonly Option<int?> _hislip = Typed<int?>("--hislip", "PORT", "Speak HiSLIP on this loopback port.");
    private readonly Option<Vxi11Quirks[]> _quirk = Typed<Vxi11Quirks[]>(
        "--quirk", null, "A way in which VXI-11 instruments bend the rules.");
    private readonly Option<string[]> _signal =
        Typed<string[]>("--signal", "SPEC", "A channel's signal, as mean=10,ar=0.001:0.9,tone=0.002:50. Repeat it for more channels.");

    private readonly Option<string> _replay = Text("--replay", "FILE", "Play a measurement file once, in place of signals.");
    private readonly Option<string[]> _column =
        Typed<string[]>("--column", "NAME_OR_NUMBER", "A column of that file to play. Default: every column of readings.");

    private readonly Option<string> _rate = Text("--rate", "HZ", "Readings a second, in place of the instrument's own speed.");
    private readonly Option<int?> _seed = Typed<int?>("--seed", "N", "The same seed gives the same readings and faults. Default: 1.");
    private readonly Option<long?> _count = Typed<long?>("--count", "N", "Take this many readings, then stay silent with the port open.");
    private readonly Option<string[]> _fault =
        Typed<string[]>("--fault", "SPEC", "A way to misbehave, as split, flip,every=100 or unplug,at=50,for=2s.");

    private readonly Option<int[]> _address =
        Typed<int[]>("--address", "N", "A Modbus unit, or a GPIB address behind a Prologix adapter. Repeat it for a bus.");

    private readonly Option<string[]> _set = DeviceOptions.SetOption();

    public SimulateCommand()
        : base("simulate", "Play an instrument on a pseudo-terminal or a network port.\n"
            + "Example: instrument simulate keysight-34401a --pty /tmp/dmm --signal mean=10,ar=0.00001:0.9")
    {
        Arguments.Add(_profile);
        this.AddOptions(_pty, _tcp, _vxi11, _hislip, _quirk, _signal, _replay, _column, _rate, _seed, _count, _fault, _address, _set);
        SetAction(Run);
    }

    private static Option<T> Typed<T>(string name, string? value, string description) =>
        new(name) { Description = description, HelpName = value };

    private int Run(ParseResult parsed)
    {
        IEnumerable<SettingValue> settings = DeviceOptions.Settings(parsed.GetValue(_set));
        Profile profile = ProfileCatalog.Load(parsed.GetRequiredValue(_profile), settings, "simulate", drivers: DeviceOptions.Drivers.All);
        SimulatorOptions options = WithReplay(parsed, Read(parsed));
        using StopSignal stop = new();
        using IWire wire = OpenWire(parsed);
        Simulator simulator = new(profile.Yaml, wire, options);
        Console.WriteLine(wire.Port);
        Console.Error.WriteLine($"Simulating {profile.Name} on {wire.Port}. It measures while a host has the port open; Ctrl+C stops it.");
        simulator.Run(stop.Token);
        Console.Error.WriteLine($"Sent {simulator.Sent} readings.");
        return ExitCode.Done;
    }

    private IWire OpenWire(ParseResult parsed)
    {
        Vxi11Quirks quirks = (parsed.GetValue(_quirk) ?? []).Aggregate(Vxi11Quirks.None, (all, quirk) => all | quirk);
        if (quirks != Vxi11Quirks.None && parsed.GetValue(_vxi11) is null)
        {
            throw new InputException("--quirk goes only with --vxi11 PORT.");
        }

        return (parsed.GetValue(_pty), parsed.GetValue(_tcp), parsed.GetValue(_vxi11), parsed.GetValue(_hislip)) switch
        {
            ({ Length: > 0 } link, null, null, null) => new PtyWire(link),
            (null, >= 0 and <= ushort.MaxValue and int port, null, null) => new TcpWire(port),
            (null, null, >= 0 and <= ushort.MaxValue and int port, null) => new Vxi11Wire(port, quirks),
            (null, null, null, >= 0 and <= ushort.MaxValue and int port) => new HiSlipWire(port),
            _ => throw new InputException(
                "Give either --pty LINK, or --tcp PORT, --vxi11 PORT or --hislip PORT with a number from 0 to 65535."),
        };
    }

    private SimulatorOptions WithReplay(ParseResult parsed, SimulatorOptions options)
    {
        string[] columns = parsed.GetValue(_column) ?? [];
        if (parsed.GetValue(_replay) is not { } path)
        {
            return columns.Length == 0 ? options : throw new InputException("--column goes only with --replay FILE.");
        }

        MeasurementTable table = options.Signals.Count == 0
            ? MeasurementFile.Read(path, new ReadOptions { Columns = columns })
            : throw new InputException("Give either --replay or --signal, not both.");
        Replay replay = new([.. table.Channels.Select(channel => channel.Readings)]);
        return options with { Replay = replay, Rate = options.Rate ?? 1 / table.SampleInterval };
    }

    private SimulatorOptions Read(ParseResult parsed)
    {
        SimulatorOptions options = new()
        {
            Signals = [.. (parsed.GetValue(_signal) ?? []).Select(signal => SignalSpec.Parse(signal, "--signal"))],
            Rate = parsed.GetNumber(_rate),
            Seed = parsed.GetValue(_seed) ?? 1,
            Count = parsed.GetValue(_count),
            Faults = parsed.GetValue(_fault) ?? [],
            Addresses = parsed.GetValue(_address) ?? [],
        };
        string? problem = options switch
        {
            { Rate: < 1e-4 or > 1e7 } => "--rate: give from 0.0001 to 10000000 readings a second.",
            { Count: < 0 } => "--count: the number must not be negative.",
            _ when options.Addresses.Any(address => address is < 0 or > 255) => "--address: give a number from 0 to 255.",
            _ => null,
        };
        return problem is null ? options : throw new InputException(problem);
    }
}
