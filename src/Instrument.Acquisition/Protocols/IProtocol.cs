using Instrument.Acquisition.Supervision;

namespace Instrument.Acquisition.Protocols;

/// <summary>A way of talking to instruments, as one profile configures it. It keeps no state of a connection.</summary>
internal interface IProtocol
{
    /// <summary>
    /// Starts the device and writes its readings until the session is stopped or a <see cref="DeviceException"/> ends it.
    /// Either way, it tries to leave the device stopped and under local control.
    /// </summary>
    void Run(Session session);

    /// <summary>Why the definition cannot work with this protocol, or null.</summary>
    string? Objection(DeviceDefinition device) => device.Address is null ? null : $"the profile '{device.Profile.Name}' takes no address. Remove it.";
}
