using Instrument.Acquisition.Drivers;

namespace Instrument.Simulators;

/// <summary>The driver of the profile <c>simulator</c>: signals with known truth, made inside the process.</summary>
public sealed class SimulatorDriver : IDriver
{
    public string Name => "simulator";
}
