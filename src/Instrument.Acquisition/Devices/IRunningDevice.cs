namespace Instrument.Acquisition.Devices;

/// <summary>A device that is being read, and reconnected whenever it fails.</summary>
public interface IRunningDevice
{
    /// <summary>Its outputs' commands; null for a device that only measures.</summary>
    ISource? Source => null;

    /// <summary>Hands over what waits in the device's bounded queue, in order. What did not fit arrives as a gap.</summary>
    void Drain(IDeviceObserver observer);

    /// <summary>Ends when the instrument is back under local control. One more <see cref="Drain"/> gives the last readings.</summary>
    Task StopAsync();
}
