using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Acquisition.Protocols.Simulated;

/// <summary>What the in-process simulator plays: a signal for each channel, a part that they share, and faults.</summary>
internal sealed record Simulation
{
    public static readonly IReadOnlyCollection<string> Keys = ["signals", "common", "faults"];

    private static readonly FaultKind[] Playable = [FaultKind.Silence, FaultKind.Unplug, FaultKind.Overload];

    public IReadOnlyList<SignalSpec> Signals { get; init; } = [];

    public SignalSpec? Common { get; init; }

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public static Simulation Read(YamlValue entry) => new()
    {
        Signals = [.. entry["signals"].OneOrMany().Select(signal => SignalSpec.Parse(signal.Text(), signal.Place))],
        Common = entry["common"] is { } common ? SignalSpec.Parse(common.Text(), common.Place) : null,
        Faults = [.. entry["faults"].OneOrMany().Select(fault => Fault.Parse(fault.Text(), fault.Place, Playable))],
    };

    public override string ToString() => $"{string.Join(';', Signals)}|{Common}|{string.Join(';', Faults)}";
}
