using Instrument.Acquisition;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;
using Instrument.Simulators.InProcess;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators;

/// <summary>The driver of the profile <c>simulator</c>: signals with known truth, made inside the process.</summary>
public sealed class SimulatorDriver : IDriver
{
    public string Name => "simulator";

    public IReadOnlyCollection<string> Keys { get; } = ["rate", "seed", "count"];

    public bool NeedsPort => false;

    /// <summary>The same simulated device with these signals, each written as <c>mean=10 white=0.01</c>.</summary>
    public static DeviceDefinition WithSignals(DeviceDefinition device, IEnumerable<string> signals, string place = "signals") =>
        device.Factory is Simulation simulation
            ? device with { Factory = simulation with { Signals = [.. signals.Select(signal => SignalSpec.Parse(signal, place))] } }
            : throw new ArgumentException("Only the profile 'simulator' takes signals.", nameof(device));

    public IDeviceFactory Configure(YamlValue profile) => new Simulation(
        profile.Required("rate").Positive(), profile.Required("seed").Integer(0, int.MaxValue), profile.Required("count").Integer(1, 4096));
}
