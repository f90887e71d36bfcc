using System.Net;
using System.Net.Sockets;
using Instrument.Core;

namespace Instrument.Simulators.Wires;

/// <summary>A TCP port on loopback that serves one host at a time, as instruments do.</summary>
public sealed class TcpWire : IWire
{
    private readonly Socket _listener;
    private Socket? _host;

    /// <summary>Port 0 takes a free one.</summary>
    public TcpWire(int port)
    {
        _listener = Listen(port);
        Port = $"tcp://{_listener.LocalEndPoint}";
    }

    public string Port { get; }

    public bool KeepsBytes => false;

    public int? Read(Span<byte> buffer, double seconds)
    {
        TimeSpan wait = TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(0, seconds) * 1000));
        try
        {
            if (_host is null)
            {
                return Accept(wait) ? 0 : null;
            }

            if (!_host.Poll(wait, SelectMode.SelectRead))
            {
                return 0;
            }

            if (_host.Receive(buffer) is > 0 and int count)
            {
                return count;
            }
        }
        catch (SocketException)
        {
            // A reset is one more way to leave.
        }

        Unplug();
        return null;
    }

    public bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        while (_host is not null && !bytes.IsEmpty)
        {
            bytes = bytes[_host.Send(bytes, SocketFlags.None, out SocketError error)..];
            if (error is not (SocketError.Success or SocketError.WouldBlock) || (!bytes.IsEmpty && cancel.IsCancellationRequested))
            {
                return false;
            }

            _host.Poll(TimeSpan.FromMilliseconds(bytes.IsEmpty ? 0 : 100), SelectMode.SelectWrite);
        }

        return bytes.IsEmpty;
    }

    // The port stays bound, so that no other program can take it in the meantime.
    public void Unplug()
    {
        _host?.Dispose();
        _host = null;
    }

    /// <summary>Hosts that connected while the device was away have reached nothing.</summary>
    public void Plug()
    {
        while (Accept(TimeSpan.Zero))
        {
            Unplug();
        }
    }

    public void Dispose()
    {
        Unplug();
        _listener.Dispose();
    }

    internal static Socket Listen(int port)
    {
        Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(new IPEndPoint(IPAddress.Loopback, port));
            listener.Listen();
            return listener;
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new EquipmentException($"Cannot listen on port {port} ({error.Message}). Choose another, or 0 for any free one.", error);
        }
    }

    private bool Accept(TimeSpan wait)
    {
        if (!_listener.Poll(wait, SelectMode.SelectRead))
        {
            return false;
        }

        _host = _listener.Accept();
        (_host.NoDelay, _host.Blocking) = (true, false);
        return true;
    }
}
