using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>Opens ports, and hands the same one to every device on an RS-485 or GPIB bus.</summary>
internal sealed class Buses(PortFinder finder)
{
    private readonly ConcurrentDictionary<string, Bus> _byTarget = [];

    public Bus Join(DeviceDefinition device, bool isShared, ILogger log, CancellationToken stop)
    {
        string path = finder.Resolve(device.Port);
        string? target = isShared ? Target(path) : null;
        Bus bus = target is null ? new Bus() : _byTarget.GetOrAdd(target, _ => new Bus());
        bus.Join(path, device.Line, () =>
        {
            ITransport transport = PortName.IsNetwork(path) ? new TcpTransport(path, stop)
                : PortName.IsUsbTmc(path) ? new UsbTmcTransport(path)
                : new SerialTransport(path, device.Line);

            // A replug has moved the link. Held by the old target's bus, the port would be busy for all other devices.
            if (target is not null && Target(path) != target)
            {
                transport.Dispose();
                throw DeviceException.Lost(path, "it was plugged in again while being opened");
            }

            return device.Trace ? new TracedTransport(transport, device.Port, log) : transport;
        });
        return bus;
    }

    private static string Target(string path) => PortName.IsNetwork(path) || !OperatingSystem.IsLinux() ? path : PortFinder.RealPath(path);
}
