using Instrument.Acquisition.Transports;
using Serilog;

namespace Instrument.Acquisition.Supervision;

/// <summary>What a protocol works with during one connection.</summary>
internal sealed class Session(DeviceDefinition device, Clock clock, Buses buses, ILogger log, SampleWriter output, CancellationToken stop) : IDisposable
{
    public DeviceDefinition Device => device;

    public Clock Clock => clock;

    public Buses Buses => buses;

    public ILogger Log => log;

    public SampleWriter Output => output;

    public CancellationToken Stop => stop;

    public void Dispose()
    {
    }
}
