namespace Instrument.Acquisition.Drivers;

/// <summary>An open instrument, used by one thread. Disposing it stops the instrument and gives back its front panel.</summary>
public interface IDeviceConnection : IDisposable
{
    /// <summary>
    /// Waits for one reading or one batch, and adds it to <see cref="DeviceContext.Output"/>. It is called again and again, and should
    /// return within a second or so. Any exception ends the connection, and a new one is opened.
    /// </summary>
    void Read();
}
