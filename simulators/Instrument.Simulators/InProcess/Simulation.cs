using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.InProcess;

/// <summary>What the in-process simulator plays: a signal for each channel, a part that they share, and faults.</summary>
internal sealed record Simulation(double Rate, int Seed, int Channels) : IDeviceFactory
{
    private static readonly FaultKind[] Playable = [FaultKind.Silence, FaultKind.Unplug, FaultKind.Overload];

    public IReadOnlyList<SignalSpec> Signals { get; init; } = [];

    public SignalSpec? Common { get; init; }

    public IReadOnlyList<Fault> Faults { get; init; } = [];

    /// <summary>The name of the simulated source that the channels measure.</summary>
    public string? Follows { get; init; }

    public SourceDescription? Source { get; init; }

    public string Fingerprint =>
        $"{string.Join(';', Signals)}|{Common}|{string.Join(';', Faults.Select(Recipe))}{(Follows is null ? "" : $"|{Follows}")}";

    public IDeviceFactory ForEntry(YamlValue entry) => this with
    {
        Signals = [.. entry["signals"].OneOrMany().Select(signal => SignalSpec.Parse(signal.Text(), signal.Place))],
        Follows = entry["follows"]?.Text(),
        Common = entry["common"] is { } common ? SignalSpec.Parse(common.Text(), common.Place) : null,
        Faults = [.. entry["faults"].OneOrMany().Select(fault => Fault.Parse(fault.Text(), fault.Place, Playable))],
    };

    public string? Validate(DeviceSettings device)
    {
        if (Source is not null && (Signals.Count > 1 || Common is not null || Faults.Count > 0 || Follows is not null))
        {
            return "a simulated source takes one signal, which is its error, and no 'common', 'faults' or 'follows'.";
        }

        if (Follows is null
            && Signals.Any(signal => (signal.SizeOf("gain") ?? signal.SizeOf("square") ?? signal.SizeOf("lag")) is not null))
        {
            return "the terms gain, square and lag act on a source. Name it with 'follows'.";
        }

        return device.Address is null ? null : $"the profile '{device.ProfileName}' takes no address. Remove it.";
    }

    public IDeviceConnection Open(DeviceContext context) =>
        Source is null ? new SimulatedMeter(this, context) : new SimulatedSource(this, context);

    // Recordings hold a digest of exactly this text, so it is spelt out and follows no name in the code.
    private static string Recipe(Fault fault)
    {
        string kind = fault.Kind switch { FaultKind.Silence => "Silence", FaultKind.Unplug => "Unplug", _ => "Overload" };
        return $"Fault {{ Kind = {kind}, At = {Recipe(fault.At)}, Every = {Recipe(fault.Every)}, For = {Recipe(fault.For)} }}";
    }

    private static string Recipe(Fault.Extent? extent) =>
        extent is { } given ? FormattableString.Invariant($"Extent {{ Amount = {given.Amount}, IsTime = {given.IsTime} }}") : "";
}
