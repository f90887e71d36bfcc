namespace Instrument.Acquisition.Protocols;

/// <summary>Choices that make no sense for some protocols, refused before a port is opened.</summary>
internal static class Objections
{
    public static string? ToAddress(DeviceDefinition device) =>
        device.Address is null ? null : $"the profile '{device.Profile.Name}' takes no address. Remove it.";

    public static string? ToGpibAddress(DeviceDefinition device) =>
        device.Address is < 0 or > 30 ? $"{device.Address} is not a GPIB address, which runs from 0 to 30." : null;

    public static string? ToPolling(DeviceDefinition device) => device.Interval == device.Profile.Interval
        ? null
        : $"'{device.Profile.Name}' samples by its own clock. Choose the rate with a setting; 'instrument profiles {device.Profile.Name}' lists them.";
}
