using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Supervision;

/// <summary>What a protocol works with during one connection. Disposing it lets go of the port.</summary>
internal sealed class Session(DeviceDefinition device, StandClock clock, Buses buses, ILogger log, SampleWriter output, CancellationToken stop) : IDisposable
{
    private Link? _link;

    public DeviceDefinition Device => device;

    public StandClock Clock => clock;

    public SampleWriter Output => output;

    public CancellationToken Stop => stop;

    public Link Connect(bool isShared = false) => _link = new Link(buses.Join(device, isShared, log, stop), clock, stop);

    public Link ConnectGpib(int address) => _link = new GpibLink(buses.Join(device, isShared: true, log, stop), address, device.Timeout, clock, stop);

    /// <summary>Sends the last commands of a connection, if the port is still there to take them.</summary>
    public void Leave(IEnumerable<string> commands, string ending)
    {
        try
        {
            _link!.Linger();
            using Bus.Turn turn = _link.TakeTurn();
            foreach (string command in commands)
            {
                _link.WriteLine(command, ending);
            }

            _link.GoToLocal();
        }
        catch (Exception error) when (error is DeviceException or OperationCanceledException)
        {
            log.Debug("{Device:l}: the stop commands could not be sent", device.Name);
        }
    }

    /// <summary>Tells the user of a doubt although readings go on. It is logged as an error, since <c>measure</c> shows nothing less.</summary>
    public void Warn(string doubt) => log.Error("{Port:l}: {Doubt:l}", device.Port, doubt);

    public DeviceException Silence(string what) => new(DeviceState.Silent, $"{what} on {device.Port}. {Advice()}");

    public string Advice() => PortName.IsNetwork(device.Port) || PortName.IsUsbTmc(device.Port)
        ? "Check that the instrument is on and that the profile fits it; --trace shows the bytes."
        : $"Check the power, the cable, and that the instrument uses {device.Line.Baud} baud {device.Line.Format}"
            + $"{(device.Address is { } address ? $" and address {address}" : "")}; --trace shows the bytes.";

    public void Dispose() => _link?.Dispose();
}
