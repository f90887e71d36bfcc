using System.Net;
using System.Net.Sockets;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>Listens for datagrams, each of which holds whole lines. A connection keeps to the first host that sends.</summary>
internal sealed class UdpPort : IBytePort
{
    // A board may get another address when it restarts.
    private const int SenderMilliseconds = 10_000;

    private readonly PortAddress _port;
    private readonly Socket _socket;
    private readonly byte[] _datagram = new byte[ushort.MaxValue];
    private readonly LineMessages _received;
    private readonly Action<string>? _warn;
    private long _lastHeard;
    private bool _hasWarned;

    public UdpPort(PortAddress port, Action<string>? warn)
    {
        _port = port;
        _warn = warn;
        _received = new LineMessages(warn);
        IPAddress address = IPAddress.TryParse(port.Location, out IPAddress? given) ? given
            : port.Location == "localhost" ? IPAddress.Loopback
            : throw DeviceException.CannotOpen($"{port}: name an address of this computer, or 0.0.0.0 for all of them.");
        _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 20 };
        try
        {
            _socket.Bind(new IPEndPoint(address, port.Number));
        }
        catch (SocketException error)
        {
            _socket.Dispose();
            throw DeviceException.CannotOpen(
                $"Cannot listen on {port} ({error.Message}). Name an address of this computer, and a free port.");
        }
    }

    public IPAddress? Sender { get; private set; }

    public int Read(Span<byte> buffer, double seconds)
    {
        if (_received.IsEmpty && _socket.Poll(TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(seconds, 0) * 1000)), SelectMode.SelectRead))
        {
            EndPoint from = _socket.LocalEndPoint!;
            int count = _socket.ReceiveFrom(_datagram, ref from);
            if (Accepts(((IPEndPoint)from).Address))
            {
                _received.Set(_datagram.AsMemory(0, count));
            }
        }

        return _received.Read(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes) => throw PortErrors.OnlyListens(_port.Text);

    public void Dispose() => _socket.Dispose();

    private bool Accepts(IPAddress sender)
    {
        if (sender.Equals(Sender ??= sender))
        {
            _lastHeard = Environment.TickCount64;
            return true;
        }

        if (Environment.TickCount64 - _lastHeard > SenderMilliseconds)
        {
            throw new DeviceException(DeviceState.Disconnected, $"{sender} now sends to {_port}, in place of {Sender}.");
        }

        if (!_hasWarned)
        {
            _warn?.Invoke($"{sender} sends here too. Only {Sender} is read; give each device a port of its own.");
        }

        _hasWarned = true;
        return false;
    }
}
