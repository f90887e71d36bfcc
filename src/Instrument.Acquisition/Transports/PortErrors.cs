using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>Why a port cannot be used, and what to do about it.</summary>
internal static class PortErrors
{
    public static DeviceException Missing(string port) => DeviceException.CannotOpen($"The port {port} does not exist. {Others()}");

    public static DeviceException Forbidden(string port) =>
        DeviceException.CannotOpen($"Permission to open {port} is denied. " + (PortFinder.IsUsbTmc(port)
        ? "Add a udev rule that gives your group access to usbtmc devices. "
        : "Join the group that owns it (sudo usermod -aG dialout $USER) and log in again. ") + Others());

    public static DeviceException Busy(string port) =>
        DeviceException.CannotOpen($"{port} is in use by another program. Close that program first.");

    public static DeviceException Unusable(string port, string why) =>
        DeviceException.CannotOpen($"{port} cannot be opened as a port ({why.TrimEnd('.')}). {Others()}");

    public static DeviceException OnlyListens(string port) =>
        DeviceException.Refused($"{port} only receives, and the profile sends commands. Use a profile such as arduino-lines.");

    public static DeviceException Blocked(string port) =>
        new(DeviceState.Silent, $"{port} takes no data. Check the cable and the flow control.");

    private static string Others() => new PortFinder().List() is { Count: > 0 } ports
        ? $"Ports here: {string.Join(", ", ports.Select(port => port.Path))}."
        : "No serial or USB instrument ports are present; check the cable.";
}
