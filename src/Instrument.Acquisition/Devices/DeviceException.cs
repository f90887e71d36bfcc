using Instrument.Core;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Devices;

/// <summary>Ends one connection to a device. The supervisor reports it and tries again.</summary>
public sealed class DeviceException(DeviceState state, string message, bool needsUser = false) : EquipmentException(message)
{
    public StateChange Change { get; } = new(state, message, needsUser);

    public GapCause Cause { get; init; } = state switch
    {
        DeviceState.Silent => GapCause.Silent,
        DeviceState.Faulty => GapCause.Garbled,
        _ => GapCause.Disconnected,
    };

    public static DeviceException Lost(string port, string why) =>
        new(DeviceState.Disconnected, $"{port} went away ({why.TrimEnd('.')}). Check the cable and the power.");

    public static DeviceException CannotOpen(string message) => new(DeviceState.Disconnected, message, needsUser: true);

    public static DeviceException Refused(string message) => new(DeviceState.Faulty, message, needsUser: true);
}
