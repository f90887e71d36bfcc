using Instrument.Simulators.Signals;

namespace Instrument.Simulators;

/// <summary>What a simulated instrument measures, and how it misbehaves.</summary>
public sealed record SimulatorOptions
{
    /// <summary>One for each channel; they repeat if there are more channels.</summary>
    public IReadOnlyList<SignalSpec> Signals { get; init; } = [];

    /// <summary>Played once instead of the signals.</summary>
    public Replay? Replay { get; init; }

    /// <summary>Readings a second, in place of the instrument's own speed.</summary>
    public double? Rate { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>After this many readings the instrument takes no more, and its port stays open.</summary>
    public long? Count { get; init; }

    /// <summary>As <see cref="Faults.Fault.Parse"/> reads them.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>Modbus units, or GPIB addresses behind a Prologix adapter. Each has its own channels.</summary>
    public IReadOnlyList<int> Addresses { get; init; } = [];
}
