using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Drivers;

/// <summary>
/// The connection of a driver whose factory has a <see cref="IDeviceFactory.Source"/>. Opening and disposing it must leave the output
/// off. Its methods are called between reads, with values that are within the limits.
/// </summary>
public interface ISourceConnection : IDeviceConnection
{
    /// <summary>Sets an output, and returns what the source then says it is set to; null if it cannot say.</summary>
    double? Apply(SourceOutput output, double value);

    void Enable();

    void MakeSafe();

    /// <summary>Asks whether the output is on; null if the source cannot say.</summary>
    bool? IsEnabled();

    /// <summary>Throws if the source is no longer at this set point, or cannot keep it.</summary>
    void Verify(SourceOutput output, double value);
}
