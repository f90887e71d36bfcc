using Instrument.Acquisition.Drivers;

namespace Instrument.Acquisition.Protocols;

/// <summary>
/// Choices that make no sense for some protocols, refused before a port is opened. Each check gives the problem, or null.
/// </summary>
internal static class DeviceChecks
{
    public static string? NoAddress(DeviceSettings device) =>
        device.Address is null ? null : $"the profile '{device.ProfileName}' takes no address. Remove it.";

    public static string? GpibAddress(DeviceSettings device) =>
        device.Address is < 0 or > 30 ? $"{device.Address} is not a GPIB address, which runs from 0 to 30." : null;

    public static string? NoPolling(DeviceSettings device) => device.Interval == device.Profile["interval"].OptionalSeconds()
        ? null
        : $"'{device.ProfileName}' samples by its own clock. Choose the rate with a setting; "
            + $"'instrument profiles {device.ProfileName}' lists them.";
}
