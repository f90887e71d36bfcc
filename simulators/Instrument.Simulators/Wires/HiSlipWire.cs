using System.Buffers.Binary;
using System.Net.Sockets;

namespace Instrument.Simulators.Wires;

/// <summary>A HiSLIP instrument on loopback, for one session at a time.</summary>
public sealed class HiSlipWire : IWire
{
    private const int HeaderLength = 16;
    private const int MaxMessage = 1024;
    private const uint Session = 42;

    private readonly Socket _listener;
    private readonly List<Socket> _channels = [];
    private readonly List<byte> _output = [];
    private Socket? _sync;
    private uint _lastId;
    private uint _expectedId;
    private uint _replyId;

    public HiSlipWire(int port)
    {
        _listener = TcpWire.Listen(port);
        Port = $"TCPIP::127.0.0.1::hislip0,{((System.Net.IPEndPoint)_listener.LocalEndPoint!).Port}::INSTR";
    }

    public string Port { get; }

    public bool KeepsBytes => false;

    /// <summary>It numbers its replies itself. In synchronised mode they carry the number of the host's last message.</summary>
    public bool IsOverlapped { get; init; }

    private byte Features => (byte)(IsOverlapped ? 1 : 0);

    public int? Read(Span<byte> buffer, double seconds)
    {
        try
        {
            SendOutput();
            List<Socket> ready = _channels.Count < 2 ? [.. _channels, _listener] : [.. _channels];
            Socket.Select(ready, null, null, TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(0, seconds) * 1000)));
            byte[] command = ready is [Socket first, ..] ? Serve(first) : [];
            command.CopyTo(buffer);
            return _channels.Count == 2 ? command.Length : null;
        }
        catch (SocketException)
        {
            Unplug();
            return null;
        }
    }

    public bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        _output.AddRange(bytes);
        return _sync is not null;
    }

    public void Unplug()
    {
        _channels.ForEach(channel => channel.Dispose());
        _channels.Clear();
        _output.Clear();
        _sync = null;
    }

    public void Plug()
    {
        while (_listener.Poll(0, SelectMode.SelectRead))
        {
            _listener.Accept().Dispose();
        }
    }

    public void Dispose()
    {
        Unplug();
        _listener.Dispose();
    }

    private static byte[] Receive(Socket channel, int length)
    {
        byte[] bytes = new byte[length];
        for (int at = 0; at < length;)
        {
            at += channel.Receive(bytes.AsSpan(at)) is > 0 and int count
                ? count
                : throw new SocketException((int)SocketError.ConnectionReset);
        }

        return bytes;
    }

    private static void Send(Socket channel, byte type, uint parameter = 0, ReadOnlySpan<byte> payload = default, byte control = 0)
    {
        byte[] message = [.. "HS"u8, type, control, .. new byte[12], .. payload];
        BinaryPrimitives.WriteUInt32BigEndian(message.AsSpan(4), parameter);
        BinaryPrimitives.WriteInt64BigEndian(message.AsSpan(8), payload.Length);
        channel.Send(message);
    }

    private static SocketException Fatal(Socket channel, ReadOnlySpan<byte> why)
    {
        Send(channel, 2, payload: why, control: 1);
        return new SocketException((int)SocketError.ProtocolType);
    }

    private void SendOutput()
    {
        byte[][] pieces = [.. _output.Chunk(MaxMessage - HeaderLength)];
        _output.Clear();
        for (int i = 0; i < pieces.Length && _sync is not null; i++)
        {
            Send(_sync, (byte)(i == pieces.Length - 1 ? 7 : 6), IsOverlapped ? _replyId : _lastId, pieces[i]);
            _replyId = unchecked(_replyId + 2);
        }
    }

    // Returns what the message gives the instrument to obey.
    private byte[] Serve(Socket channel)
    {
        if (channel == _listener)
        {
            _channels.Add(channel = _listener.Accept());
            channel.NoDelay = true;
            channel.ReceiveTimeout = channel.SendTimeout = 10_000;
            return [];
        }

        byte[] header = Receive(channel, HeaderLength);
        uint parameter = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4));
        ulong length = BinaryPrimitives.ReadUInt64BigEndian(header.AsSpan(8));
        byte[] payload = header is [(byte)'H', (byte)'S', ..] && length <= MaxMessage
            ? Receive(channel, (int)length)
            : throw Fatal(channel, "bad header"u8);
        if (header[2] is not (6 or 7))
        {
            ServeControl(channel, header[2], parameter);
            return [];
        }

        _lastId = parameter == _expectedId ? parameter : throw Fatal(channel, "message id out of order"u8);
        _expectedId = unchecked(parameter + 2);
        return header[2] == 7 ? [.. payload, (byte)'\n'] : payload;
    }

    private void ServeControl(Socket channel, byte type, uint parameter)
    {
        switch (type)
        {
            case 0 or 8:
                _sync = channel;
                _expectedId = _replyId = 0xFFFF_FF00;
                _lastId = uint.MaxValue;
                Send(channel, (byte)(type + 1), type == 0 ? 0x0100_0000 | Session : 0, control: Features);
                break;
            case 17:
                Send(channel, 18, parameter == Session ? 0x7878u : throw Fatal(channel, "no such session"u8));
                break;
            case 15:
                Send(channel, 16, payload: [0, 0, 0, 0, 0, 0, MaxMessage >> 8, 0]);
                break;
            case 19:
                Send(channel, 23, control: Features);
                break;
            case 10 or 21:
                Send(channel, (byte)(type + 1));
                break;
            default:
                Send(channel, 3, payload: "unknown message type"u8, control: 1);
                break;
        }
    }
}
