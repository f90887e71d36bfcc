using System.IO.Pipes;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Faults;

/// <summary>A device that only sends.</summary>
internal abstract class OneWayWire : IWire
{
    private readonly List<byte> _unsent = [];
    private int _messages;
    private bool _hasCut;

    public abstract string Port { get; }

    public bool KeepsBytes => false;

    public abstract int? Read(Span<byte> buffer, double seconds);

    /// <summary>A message holds whole lines, but once, after a good start, a piece of a line is sent as it comes.</summary>
    public virtual bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        _unsent.AddRange(bytes);
        bool isWhole = _unsent[^1] is (byte)'\n' or 0;
        if (isWhole || (!_hasCut && _messages >= 10))
        {
            _hasCut |= !isWhole;
            _messages++;
            Send([.. _unsent], cancel);
            _unsent.Clear();
        }

        return true;
    }

    public virtual void Unplug()
    {
    }

    public virtual void Plug()
    {
    }

    public abstract void Dispose();

    protected static int? Idle(double seconds, bool hasHost)
    {
        Thread.Sleep((int)Math.Ceiling(Math.Max(seconds, 0) * 1000));
        return hasHost ? 0 : null;
    }

    protected abstract void Send(byte[] message, CancellationToken cancel);
}

internal sealed class DatagramWire : OneWayWire
{
    private static int _made;

    // Each has a loopback address of its own, so that two cannot pick the same port.
    private readonly IPEndPoint _host = new(IPAddress.Parse($"127.0.18.{Interlocked.Increment(ref _made)}"), Loopback.FreePort());
    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private bool _hasHost;

    public override string Port => $"udp://{_host}";

    public override int? Read(Span<byte> buffer, double seconds) =>
        Idle(seconds, _hasHost = _hasHost || IPGlobalProperties.GetIPGlobalProperties().GetActiveUdpListeners().Contains(_host));

    public override void Dispose() => _socket.Dispose();

    protected override void Send(byte[] message, CancellationToken cancel) => _socket.Send(message, _host);
}

/// <summary>As much of an MQTT 3.1.1 broker as one subscriber to the topic "t" needs.</summary>
internal sealed class BrokerWire : OneWayWire
{
    private readonly TcpWire _tcp = new(0);
    private bool _isSubscribed;

    public override string Port => $"mqtt://{new Uri(_tcp.Port).Authority}/t";

    public override int? Read(Span<byte> buffer, double seconds)
    {
        int? count = _tcp.Read(buffer, seconds);
        byte[] reply = buffer[..(count ?? 0)] switch
        {
            [0x10, ..] => [0x20, 2, 0, 0],
            [0x82, _, byte high, byte low, ..] => [0x90, 3, high, low, 0],
            [0xC0, ..] => [0xD0, 0],
            _ => [],
        };
        _tcp.Write(reply, default);
        _isSubscribed = count is not null && (_isSubscribed || reply is [0x90, ..]);
        return _isSubscribed ? 0 : null;
    }

    public override void Unplug()
    {
        _isSubscribed = false;
        _tcp.Unplug();
    }

    public override void Plug() => _tcp.Plug();

    public override void Dispose() => _tcp.Dispose();

    protected override void Send(byte[] message, CancellationToken cancel)
    {
        using MemoryStream packet = new();
        using BinaryWriter writer = new(packet);
        writer.Write((byte)0x30);
        writer.Write7BitEncodedInt(message.Length + 3);
        writer.Write([0, 1, (byte)'t', .. message]);
        _tcp.Write(packet.ToArray(), cancel);
    }
}

internal sealed class PipeWire : OneWayWire
{
    private readonly AnonymousPipeServerStream _pipe = new(PipeDirection.Out);

    public PipeWire() => Input = new AnonymousPipeClientStream(PipeDirection.In, _pipe.ClientSafePipeHandle);

    public Stream Input { get; }

    public override string Port => "-";

    public override int? Read(Span<byte> buffer, double seconds) => Idle(seconds, hasHost: true);

    public override bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        Send(bytes.ToArray(), cancel);
        return true;
    }

    public override void Dispose() => _pipe.Dispose();

    protected override void Send(byte[] message, CancellationToken cancel) => _pipe.Write(message);
}
