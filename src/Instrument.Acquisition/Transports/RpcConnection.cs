using System.Buffers.Binary;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>
/// RPC over TCP, where a message is a series of fragments. Memory grows with the bytes that come, not with a claimed length.
/// </summary>
internal sealed class RpcConnection(PortAddress port, CancellationToken stop) : IDisposable
{
    private const uint LastFragment = 0x8000_0000;
    private const int MaxReply = 4 << 20;
    private const int MaxPieces = 1 << 16;
    private const int MaxStrayReplies = 16;

    private readonly TcpTransport _socket = new(port, stop);
    private byte[] _reply = new byte[1024];
    private uint _id;

    /// <summary>Sends a call, and returns its results, which are valid until the next one.</summary>
    /// <param name="call">Makes the call from its number.</param>
    /// <param name="seconds">How long the reply may take.</param>
    /// <param name="knownLength">A reply of this length is whole, even if its sender forgets to say so.</param>
    public ReadOnlyMemory<byte> Ask(Func<uint, byte[]> call, double seconds, int knownLength = int.MaxValue)
    {
        byte[] message = [0, 0, 0, 0, .. call(++_id)];
        BinaryPrimitives.WriteUInt32BigEndian(message, LastFragment | (uint)(message.Length - 4));
        _socket.Write(message);
        for (int replies = 0; replies < MaxStrayReplies; replies++)
        {
            ReadOnlyMemory<byte> reply = Receive(seconds, knownLength);
            if (Rpc.Word(reply.Span, 0) == _id)
            {
                return Rpc.ResultsAt(reply.Span) is { } start ? reply[start..] : throw Malformed();
            }
        }

        throw Malformed();
    }

    public DeviceException Malformed() =>
        new(DeviceState.Faulty,
            $"{port} does not answer as a VXI-11 instrument. Check the address; a raw socket is written tcp://host:port.");

    public void Dispose() => _socket.Dispose();

    private ReadOnlyMemory<byte> Receive(double seconds, int knownLength)
    {
        Span<byte> mark = stackalloc byte[4];
        int length = 0;
        for (int pieces = 0; pieces < MaxPieces; pieces++)
        {
            _socket.ReadExactly(mark, seconds);
            uint header = BinaryPrimitives.ReadUInt32BigEndian(mark);
            long end = length + (header & ~LastFragment);
            if (end > MaxReply)
            {
                break;
            }

            while (length < end)
            {
                Array.Resize(ref _reply, length < _reply.Length ? _reply.Length : 2 * length);
                int count = (int)Math.Min(end, _reply.Length) - length;
                _socket.ReadExactly(_reply.AsSpan(length, count), seconds);
                length += count;
            }

            if (header >= LastFragment || length >= knownLength)
            {
                return _reply.AsMemory(0, length);
            }
        }

        throw Malformed();
    }
}
