using Instrument.Core.Readings;

namespace Instrument.Acquisition.Devices;

/// <summary>Takes everything that a device reports, in order.</summary>
public interface IDeviceObserver : IReadingSink
{
    void OnInfo(DeviceInfo info);

    void OnState(StateChange change);

    void OnSampling(SamplingStatistics sampling);
}
