using System.Net.Sockets;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A raw TCP connection to an instrument, a gateway or a serial device server.</summary>
internal sealed class TcpTransport : IBytePort
{
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(5);

    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = 3000 };
    private readonly string _port;

    public TcpTransport(PortAddress port, CancellationToken stop)
    {
        _port = port.Text;
        try
        {
            _socket.ConnectAsync(port.Location, port.Number, stop).AsTask().WaitAsync(ConnectTime, stop).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is SocketException or TimeoutException or OperationCanceledException or ArgumentException)
        {
            _socket.Dispose();
            stop.ThrowIfCancellationRequested();
            string why = error is SocketException failure ? new SocketException((int)failure.SocketErrorCode).Message : "no answer";
            throw DeviceException.CannotOpen(
                $"Cannot connect to {port} ({why}). Check the address, the port number and that the instrument is on.");
        }
    }

    /// <summary>Connects and leaves again, if anything listens.</summary>
    public static void Knock(PortAddress port, CancellationToken stop)
    {
        try
        {
            new TcpTransport(port, stop).Dispose();
        }
        catch (DeviceException)
        {
            // The caller is reporting that the instrument cannot be reached.
        }
    }

    /// <summary>
    /// Reads the rest of a message that has begun, or that is owed within this time. Otherwise the connection is out of step.
    /// </summary>
    public void ReadExactly(Span<byte> buffer, double seconds)
    {
        while (!buffer.IsEmpty)
        {
            int count = Read(buffer, seconds);
            buffer = count > 0
                ? buffer[count..]
                : throw new DeviceException(DeviceState.Silent, $"{_port} does not answer. Check that it is on.");
        }
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        try
        {
            return !_socket.Poll(TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(seconds, 0) * 1000)), SelectMode.SelectRead) ? 0
                : _socket.Receive(buffer) is > 0 and int count ? count
                : throw DeviceException.Lost(_port, "the far end closed the connection");
        }
        catch (SocketException error)
        {
            throw DeviceException.Lost(_port, error.Message);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            while (!bytes.IsEmpty)
            {
                bytes = bytes[_socket.Send(bytes)..];
            }
        }
        catch (SocketException error)
        {
            throw DeviceException.Lost(_port, error.Message);
        }
    }

    // Closing with unread bytes resets the connection, which can cost the instrument the last commands.
    public void Dispose()
    {
        try
        {
            _socket.Shutdown(SocketShutdown.Send);
            Span<byte> unread = stackalloc byte[4096];
            for (int reads = 0; reads < 10 && _socket.Poll(TimeSpan.FromMilliseconds(50), SelectMode.SelectRead)
                && _socket.Receive(unread) > 0;)
            {
                reads++;
            }
        }
        catch (SocketException)
        {
            // Already broken.
        }

        _socket.Dispose();
    }
}
