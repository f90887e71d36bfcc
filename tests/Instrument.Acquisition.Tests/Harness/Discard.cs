using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>An observer that allocates nothing, for tests that count allocations.</summary>
internal sealed class Discard : IDeviceObserver
{
    public void Add(ReadingBlock block)
    {
    }

    public void Add(Gap gap)
    {
    }

    public void OnInfo(DeviceInfo info)
    {
    }

    public void OnState(StateChange change)
    {
    }

    public void OnSampling(SamplingStatistics sampling)
    {
    }
}
