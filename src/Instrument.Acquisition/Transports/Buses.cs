using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>A port, and how a device wants it opened.</summary>
internal sealed record PortRequest(PortAddress Port, SerialSettings Serial)
{
    /// <summary>Other devices may be on it, as on an RS-485 or GPIB bus.</summary>
    public bool IsShared { get; init; }

    /// <summary>Where to log the bytes both ways.</summary>
    public ILogger? Trace { get; init; }

    public CaptureWriter? Capture { get; init; }

    public Action<string>? Warn { get; init; }
}

/// <summary>Opens ports, and hands the same one to every device on an RS-485 or GPIB bus.</summary>
internal sealed class Buses(PortFinder finder)
{
    private readonly ConcurrentDictionary<string, Bus> _byTarget = [];

    // A replay goes on where the last connection left it, so that no reading comes twice.
    private readonly ConcurrentDictionary<string, CaptureFile> _replays = [];

    public Lazy<BlockingCollection<byte[]>> StandardInput { get; init; } = StandardInputPort.OfProcess;

    public Bus Join(PortRequest request, CancellationToken stop)
    {
        PortAddress port = finder.Resolve(request.Port);
        string? target = request.IsShared ? Target(port) : null;
        Bus bus = target is null ? new Bus() : _byTarget.GetOrAdd(target, _ => new Bus());
        bus.Join(request with { Port = port }, () =>
        {
            IBytePort transport = Open(port, request, stop);

            // A replug has moved the link. Held by the old target's bus, the port would be busy for all other devices.
            if (target is not null && Target(port) != target)
            {
                transport.Dispose();
                throw DeviceException.Lost(port.Text, "it was plugged in again while being opened");
            }

            return transport;
        });
        return bus;
    }

    private IBytePort Open(PortAddress port, PortRequest request, CancellationToken stop) => port.Kind switch
    {
        PortKind.Tcp => new TcpTransport(port, stop),
        PortKind.Vxi11 => new Vxi11Port(port, stop),
        PortKind.HiSlip => new HiSlipPort(port, stop),
        PortKind.Udp => new UdpPort(port, request.Warn),
        PortKind.Mqtt => new MqttPort(port, request.Warn, stop),
        PortKind.StandardInput => new StandardInputPort(StandardInput.Value),
        PortKind.Replay => ReplayPort.Open(_replays.GetOrAdd(port.Location, CaptureFile.Load), port.Text),
        PortKind.UsbTmc => new UsbTmcTransport(port.Location),
        PortKind.Serial => new SerialTransport(port.Location, request.Serial),
        _ => throw DeviceException.CannotOpen($"{port} is no port that bytes can be sent through. Check that the profile fits it."),
    };

    private static string Target(PortAddress port) =>
        port.IsSerial && OperatingSystem.IsLinux() ? PortFinder.RealPath(port.Location) : $"{port.Location}:{port.Number}:{port.Part}";
}
