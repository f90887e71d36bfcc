namespace Instrument.Acquisition.Devices;

/// <param name="Name">Unique within the device.</param>
/// <param name="Unit">Empty if unknown.</param>
public sealed record DeviceChannel(string Name, string Unit);
