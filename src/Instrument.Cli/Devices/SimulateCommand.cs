using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Core;
using Instrument.Files;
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
    private readonly Option<int?> _tcp = new(
        "--tcp")
    { Description = "Listen on this loopback port; 0 takes a free one.", HelpName = "PORT" };
    private readonly Option<string[]> _signal = new(
        "--signal")
    {
        Description = "A channel's signal, as mean=10,ar=0.001:0.9,tone=0.002:50. Repeat it for more channels.",
        HelpName = "SPEC"
    };
    private readonly Option<string> _replay = Text("--replay", "FILE", "Play a measurement file once, in place of signals.");
    private readonly Option<string[]> _column = new(
        "--column")
    { Description = "A column of that file to play. Default: every column of readings.", HelpName = "NAME_OR_NUMBER" };
    private readonly Option<string> _rate = Text("--rate", "HZ", "Readings a second, in place of the instrument's own speed.");
    private readonly Option<int?> _seed = new(
        "--seed")
    { Description = "The same seed gives the same readings and faults. Default: 1.", HelpName = "N" };
    private readonly Option<long?> _count = new(
        "--count")
    { Description = "Take this many readings, then stay silent with the port open.", HelpName = "N" };
    private readonly Option<string[]> _fault = new(
        "--fault")
    { Description = "A way to misbehave, as split, flip,every=100 or unplug,at=50,for=2s.", HelpName = "SPEC" };
    private readonly Option<int[]> _address = new(
        "--address")
    { Description = "A Modbus unit, or a GPIB address behind a Prologix adapter. Repeat it for a bus.", HelpName = "N" };
    private readonly Option<string[]> _set = DeviceOptions.SetOption();

    public SimulateCommand()
        : base("simulate",
            "Play an instrument on a pseudo-terminal or TCP port.\nExample: "
                + "instrument simulate keysight-34401a --pty /tmp/dmm --signal mean=10,ar=0.00001:0.9")
    {
        Arguments.Add(_profile);
        this.AddOptions(_pty, _tcp, _signal, _replay, _column, _rate, _seed, _count, _fault, _address, _set);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Profile profile = ProfileCatalog.Load(parsed.GetRequiredValue(_profile), DeviceOptions.Settings(parsed.GetValue(_set)), "simulate",
            drivers: DeviceOptions.Drivers.All);
        SimulatorOptions options = WithReplay(parsed, Read(parsed));
        using StopSignal stop = new();
        using IWire wire = (parsed.GetValue(_pty), parsed.GetValue(_tcp)) switch
        {
            ({ Length: > 0 } link, null) => new PtyWire(link),
            (null, >= 0 and <= ushort.MaxValue and int port) => new TcpWire(port),
            _ => throw new InputException("Give either --pty LINK, or --tcp PORT with a number from 0 to 65535."),
        };
        Simulator simulator = new(profile.Yaml, wire, options);
        Console.WriteLine(wire.Port);
        Console.Error.WriteLine($"Simulating {profile.Name} on {wire.Port}. It measures while a host has the port open; Ctrl+C stops it.");
        simulator.Run(stop.Token);
        Console.Error.WriteLine($"Sent {simulator.Sent} readings.");
        return ExitCode.Done;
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
        return options with
        {
            Replay = new Replay([.. table.Channels.Select(channel => channel.Readings)]),
            Rate = options.Rate ?? 1 / table.SampleInterval
        };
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
        return options.Rate is < 1e-4 or > 1e7 ? throw new InputException("--rate: give from 0.0001 to 10000000 readings a second.")
            : options.Count < 0 ? throw new InputException("--count: the number must not be negative.")
            : options.Addresses.Any(address => address is < 0 or > 255)
                ? throw new InputException("--address: give a number from 0 to 255.")
            : options;
    }
}
