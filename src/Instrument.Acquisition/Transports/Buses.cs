using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>Opens ports, and hands the same one to every device on an RS-485 or GPIB bus.</summary>
internal sealed class Buses(PortFinder finder)
{
    private readonly Dictionary<string, Bus> _shared = [];

    public Bus Join(DeviceDefinition device, bool isShared, ILogger log, CancellationToken stop)
    {
        string path = finder.Resolve(device.Port);
        Bus bus = isShared ? Shared(PortName.IsNetwork(path) || !OperatingSystem.IsLinux() ? path : PortFinder.RealPath(path), path) : new Bus(path);
        bus.Join(device.Line, () =>
        {
            ITransport transport = PortName.IsNetwork(path) ? new TcpTransport(path, stop)
                : PortName.IsUsbTmc(path) ? new UsbTmcTransport(path)
                : new SerialTransport(path, device.Line);
            return device.Trace ? new TracedTransport(transport, device.Port, log) : transport;
        });
        return bus;
    }

    private Bus Shared(string key, string path)
    {
        lock (_shared)
        {
            return _shared.TryGetValue(key, out Bus? bus) && (bus.Path == path || bus.IsOpen) ? bus : _shared[key] = new Bus(path);
        }
    }
}
