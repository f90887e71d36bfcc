using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;
using Instrument.Simulators.InProcess;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators;

/// <summary>The driver of the profile <c>simulator</c>: signals with known truth, made inside the process.</summary>
public sealed class SimulatorDriver : IDriver
{
    public string Name => "simulator";

    public IReadOnlyCollection<string> Keys { get; } = ["rate", "seed", "count", "output"];

    public bool NeedsPort => false;

    /// <summary>The same simulated device with these signals, each written as <c>mean=10 white=0.01</c>.</summary>
    public static DeviceDefinition WithSignals(DeviceDefinition device, IEnumerable<string> signals, string place = "signals") =>
        device.Factory is Simulation simulation
            ? device with { Factory = simulation with { Signals = [.. signals.Select(signal => SignalSpec.Parse(signal, place))] } }
            : throw new ArgumentException("Only the profile 'simulator' takes signals.", nameof(device));

    /// <summary>The same simulated meter, measuring the device of this name, which has the profile <c>simulator-source</c>.</summary>
    public static DeviceDefinition Following(DeviceDefinition device, string source) => device.Factory is Simulation simulation
        ? device with { Factory = simulation with { Follows = source } }
        : throw new ArgumentException("Only the profile 'simulator' can follow a source.", nameof(device));

    public IDeviceFactory Configure(YamlValue profile)
    {
        int seed = profile.Required("seed").Integer(0, int.MaxValue);
        return new Simulation(profile.Required("rate").Positive(), seed, profile.Required("count").Integer(1, 4096))
        {
            Source = profile["output"] is { } output ? ReadSource(output.AllowKeys("name", "unit", "range")) : null,
        };
    }

    private static SourceDescription ReadSource(YamlValue entry)
    {
        double range = entry.Required("range").Positive();
        SourceOutput output = new(
            entry.Required("name").Text(), entry.Required("unit").Text(), -range, range)
        { SetCommands = ["set {value}"] };
        return new SourceDescription([output]) { EnableCommands = ["output on"], SafeCommands = ["output off"] };
    }
}
