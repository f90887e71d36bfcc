using System.Buffers.Binary;
using System.Text;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A session with a LAN instrument over HiSLIP 1.0 (IVI-6.1): one connection for messages, and one for control.</summary>
internal sealed class HiSlipPort : IMessagePort
{
    private const int HeaderLength = 16;
    private const uint FirstId = 0xFFFF_FF00, AnyId = 0xFFFF_FFFF;
    private const uint VersionAndVendor = 0x0100_7878;
    private const ulong MaxMessage = 1 << 20;
    private const byte GoLocal = 6;
    private const double ControlSeconds = 3;
    private const int MaxSkipped = 1000;

    private readonly PortAddress _port;
    private readonly TcpTransport _sync;
    private readonly TcpTransport? _async;
    private readonly ReceivedBytes _received = new();
    private readonly byte[] _piece = new byte[4096];
    private readonly int _maxPayload;
    private bool _isOverlapped;
    private uint _nextId = FirstId;
    private bool _hasReadReply;

    // The message that is being read, and how much of it is still to come.
    private Header _incoming;

    public HiSlipPort(PortAddress port, CancellationToken stop)
    {
        _port = port;
        _sync = new TcpTransport(port, stop);
        try
        {
            Send(_sync, Kind.Initialize, 0, VersionAndVendor, Encoding.ASCII.GetBytes(port.Part!));
            Header session = Await(_sync, Kind.InitializeResponse);
            _isOverlapped = (session.Control & 1) != 0;
            _async = new TcpTransport(port, stop);
            Send(_async, Kind.AsyncInitialize, 0, session.Parameter & 0xFFFF);
            Await(_async, Kind.AsyncInitializeResponse);

            BinaryPrimitives.WriteUInt64BigEndian(_piece, MaxMessage);
            Send(_async, Kind.MaxSize, 0, 0, _piece.AsSpan(0, 8));
            Await(_async, Kind.MaxSizeResponse);
            _maxPayload = (int)Math.Clamp(BinaryPrimitives.ReadUInt64BigEndian(_piece), HeaderLength + 1, MaxMessage) - HeaderLength;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private enum Kind : byte
    {
        Initialize = 0,
        InitializeResponse = 1,
        FatalError = 2,
        Error = 3,
        Data = 6,
        DataEnd = 7,
        ClearComplete = 8,
        ClearAcknowledge = 9,
        RemoteLocal = 10,
        RemoteLocalResponse = 11,
        MaxSize = 15,
        MaxSizeResponse = 16,
        AsyncInitialize = 17,
        AsyncInitializeResponse = 18,
        AsyncClear = 19,
        AsyncClearAcknowledge = 23,
    }

    private uint LastId => unchecked(_nextId - 2);

    // A reply to an earlier message is late. In overlapped mode the server numbers replies itself, and the driver must tell.
    private bool IsWanted => _incoming.Kind is Kind.Data or Kind.DataEnd
        && (_isOverlapped || _incoming.Parameter == LastId || _incoming.Parameter == AnyId);

    public int Read(Span<byte> buffer, double seconds)
    {
        long end = Environment.TickCount64 + (long)Math.Clamp(seconds * 1000, 1, int.MaxValue);
        for (long left; _received.IsEmpty && (left = end - Environment.TickCount64) > 0;)
        {
            if (_incoming.Length == 0)
            {
                if (ReadHeader(_sync, left / 1000.0) is not { } header)
                {
                    break;
                }

                _incoming = header;
            }

            int count = (int)Math.Min(_incoming.Length, (ulong)_piece.Length);
            _sync.ReadExactly(_piece.AsSpan(0, count), ControlSeconds);
            _incoming = _incoming with { Length = _incoming.Length - (ulong)count };
            if (IsWanted)
            {
                _hasReadReply = _incoming is { Kind: Kind.DataEnd, Length: 0 };
                _received.Set(_piece.AsMemory(0, count), _hasReadReply);
            }
        }

        return _received.Read(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _received.Set(default, endsMessage: false);
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, _maxPayload);
            Send(_sync, count == bytes.Length ? Kind.DataEnd : Kind.Data, (byte)(_hasReadReply ? 1 : 0), _nextId, bytes[..count]);
            _nextId = unchecked(_nextId + 2);
            _hasReadReply = false;
            bytes = bytes[count..];
        }
    }

    public void Clear()
    {
        Send(_async!, Kind.AsyncClear, 0, 0);
        Header features = Await(_async!, Kind.AsyncClearAcknowledge);
        Skip(_sync, _incoming.Length);
        _incoming = default;
        _received.Set(default, endsMessage: false);
        Send(_sync, Kind.ClearComplete, features.Control, 0);
        _isOverlapped = (Await(_sync, Kind.ClearAcknowledge).Control & 1) != 0;
        _nextId = FirstId;
        _hasReadReply = false;
    }

    public void GoToLocal()
    {
        Send(_async!, Kind.RemoteLocal, GoLocal, LastId);
        Await(_async!, Kind.RemoteLocalResponse);
    }

    public void Dispose()
    {
        _sync.Dispose();
        _async?.Dispose();
    }

    private static void Send(TcpTransport channel, Kind kind, byte control, uint parameter, ReadOnlySpan<byte> payload = default)
    {
        byte[] message = [(byte)'H', (byte)'S', (byte)kind, control, .. new byte[12], .. payload];
        BinaryPrimitives.WriteUInt32BigEndian(message.AsSpan(4), parameter);
        BinaryPrimitives.WriteUInt64BigEndian(message.AsSpan(8), (ulong)payload.Length);
        channel.Write(message);
    }

    /// <summary>Skips other messages until this kind comes. A short payload is left in the piece buffer.</summary>
    private Header Await(TcpTransport channel, Kind kind)
    {
        for (int skipped = 0; skipped < MaxSkipped && ReadHeader(channel, ControlSeconds) is { } header; skipped++)
        {
            Skip(channel, header.Length);
            if (header.Kind == kind)
            {
                return header;
            }
        }

        throw new DeviceException(
            DeviceState.Silent, $"{_port} does not answer as a HiSLIP instrument. Check the address, and that HiSLIP is on.");
    }

    private void Skip(TcpTransport channel, ulong length)
    {
        for (int count; length > 0; length -= (ulong)count)
        {
            count = (int)Math.Min(length, (ulong)_piece.Length);
            channel.ReadExactly(_piece.AsSpan(0, count), ControlSeconds);
        }
    }

    private Header? ReadHeader(TcpTransport channel, double seconds)
    {
        Span<byte> bytes = stackalloc byte[HeaderLength];
        int count = channel.Read(bytes, seconds);
        if (count == 0)
        {
            return null;
        }

        channel.ReadExactly(bytes[count..], ControlSeconds);
        Header header = new(
            (Kind)bytes[2], bytes[3], BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]), BinaryPrimitives.ReadUInt64BigEndian(bytes[8..]));
        if (!bytes.StartsWith("HS"u8) || header.Length > 16 * MaxMessage)
        {
            throw new DeviceException(
                DeviceState.Faulty, $"{_port} sends '{ByteText.Excerpt(bytes)}', which is not HiSLIP. Check the address.");
        }

        if (header.Kind is Kind.FatalError or Kind.Error)
        {
            Span<byte> text = _piece.AsSpan(0, (int)Math.Min(header.Length, 200));
            channel.ReadExactly(text, ControlSeconds);
            throw new DeviceException(DeviceState.Faulty, $"{_port} reports HiSLIP error {header.Control}: '{ByteText.Show(text)}'.");
        }

        return header;
    }

    private readonly record struct Header(Kind Kind, byte Control, uint Parameter, ulong Length);
}
