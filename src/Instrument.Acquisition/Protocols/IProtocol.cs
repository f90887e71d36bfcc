using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;

namespace Instrument.Acquisition.Protocols;

/// <summary>A way of talking to instruments, as one profile configures it. It keeps no state of a connection.</summary>
internal interface IProtocol
{
    /// <summary>What <c>probe</c> sends to make the instrument show itself, changing nothing in it. Empty to listen; null if nothing will do.</summary>
    byte[]? Greeting => null;

    /// <summary>
    /// Starts the device and writes its readings until the session is stopped or a <see cref="DeviceException"/> ends it.
    /// Either way, it tries to leave the device stopped and under local control.
    /// </summary>
    void Run(Session session);

    /// <summary>Whether these bytes, heard after the greeting, come from this instrument.</summary>
    bool Recognises(ReadOnlySpan<byte> heard) => false;

    /// <summary>Why the definition cannot work with this protocol, or null.</summary>
    string? Objection(DeviceDefinition device) => Objections.ToAddress(device);
}
