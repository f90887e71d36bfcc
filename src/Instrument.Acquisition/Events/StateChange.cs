namespace Instrument.Acquisition;

/// <param name="State">The state from now on.</param>
/// <param name="Message">What happened and what to do; it names the port.</param>
/// <param name="NeedsUser">Waiting will not help: the port is missing or forbidden, or the device refuses its settings. Retries go on.</param>
internal sealed record StateChange(DeviceState State, string Message, bool NeedsUser = false) : DeviceEvent;

internal enum DeviceState
{
    Connecting,
    Running,

    /// <summary>The port is open, but nothing comes.</summary>
    Silent,

    /// <summary>The port cannot be opened, or went away.</summary>
    Disconnected,

    /// <summary>The device talks, but gives no usable reading: another model, unit or baud rate, or a refused setting.</summary>
    Faulty,
}
