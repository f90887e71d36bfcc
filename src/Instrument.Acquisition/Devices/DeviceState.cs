namespace Instrument.Acquisition.Devices;

public enum DeviceState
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
