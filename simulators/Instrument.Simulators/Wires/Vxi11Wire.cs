using System.Buffers.Binary;
using System.Diagnostics;

namespace Instrument.Simulators.Wires;

/// <summary>Ways in which real VXI-11 instruments and gateways have bent the rules.</summary>
[Flags]
public enum Vxi11Quirks
{
    None = 0,

    /// <summary>It offers the largest size there is, and refuses a read of anything near it.</summary>
    HugeSize = 1,

    /// <summary>The portmapper's reply lacks its "last fragment" bit.</summary>
    NoLastBit = 2,

    /// <summary>A byte is lost between two partial reads.</summary>
    LosesByte = 4,

    /// <summary>A read gives the whole reply, whatever size was asked for.</summary>
    IgnoresSize = 8,

    /// <summary>It takes and gives a few bytes at a time, and its replies have no line end.</summary>
    SmallPieces = 16,
}

/// <summary>A VXI-11 instrument on loopback. The same port answers as its portmapper, so on port 111 any client finds it.</summary>
public sealed class Vxi11Wire : IWire
{
    private const uint Portmapper = 100000, Core = 0x0607AF;
    private const uint Link = 7, SmallPiece = 5;
    private const uint NoDevice = 3, BadParameter = 5, NotSupported = 8, TimedOut = 15;

    private readonly TcpWire _socket;
    private readonly Vxi11Quirks _quirks;
    private readonly uint _number;
    private readonly byte[] _buffer = new byte[4096];
    private readonly List<byte> _heard = [];
    private readonly List<byte> _call = [];
    private readonly List<byte> _output = [];
    private (uint Id, uint Size, long Deadline)? _read;
    private bool _hasLink;

    public Vxi11Wire(int port, Vxi11Quirks quirks = Vxi11Quirks.None)
    {
        _socket = new TcpWire(port);
        _quirks = quirks;
        _number = (uint)new Uri(_socket.Port).Port;
    }

    public string Port => _number == 111 ? "TCPIP::127.0.0.1::INSTR" : $"TCPIP::127.0.0.1,{_number}::INSTR";

    public bool KeepsBytes => false;

    public int? Read(Span<byte> buffer, double seconds)
    {
        ServeRead();
        if (TakeCall() is { } call)
        {
            byte[] command = Serve(call);
            command.CopyTo(buffer);
            return _hasLink ? command.Length : null;
        }

        if (_socket.Read(_buffer, _read is null ? seconds : Math.Min(seconds, 0.01)) is not { } count)
        {
            Forget();
            return null;
        }

        _heard.AddRange(_buffer.AsSpan(0, count));
        return _hasLink ? 0 : null;
    }

    public bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        _output.AddRange(bytes);
        return _hasLink;
    }

    public void Unplug()
    {
        _socket.Unplug();
        Forget();
    }

    public void Plug() => _socket.Plug();

    public void Dispose() => _socket.Dispose();

    private static uint Word(ReadOnlySpan<byte> bytes, int index) =>
        bytes.Length >= 4 * (index + 1) ? BinaryPrimitives.ReadUInt32BigEndian(bytes[(4 * index)..]) : 0;

    private static byte[] Opaque(byte[] arguments, int index) =>
        [.. arguments.Skip(4 * (index + 1)).Take((int)Math.Min(Word(arguments, index), 1024))];

    private void Forget()
    {
        _heard.Clear();
        _call.Clear();
        _output.Clear();
        _read = null;
        _hasLink = false;
    }

    private byte[]? TakeCall()
    {
        while (_read is null && _heard.Count >= 4 && Word([.. _heard[..4]], 0) is var mark && _heard.Count - 4 >= (mark & 0x7FFF_FFFF))
        {
            int length = (int)(mark & 0x7FFF_FFFF);
            _call.AddRange(_heard[4..(4 + length)]);
            _heard.RemoveRange(0, 4 + length);
            if (mark >= 0x8000_0000)
            {
                byte[] call = [.. _call];
                _call.Clear();
                return call;
            }
        }

        return null;
    }

    // Returns what the call gives the instrument to obey.
    private byte[] Serve(byte[] call)
    {
        uint id = Word(call, 0);
        int verifier = 8 + (((int)Math.Min(Word(call, 7), 400) + 3) / 4);
        byte[] arguments = [.. call.Skip(4 * (verifier + 2 + (((int)Math.Min(Word(call, verifier + 1), 400) + 3) / 4)))];
        switch (Word(call, 3), Word(call, 4), Word(call, 5))
        {
            case (Portmapper, 2, 3):
                Reply(id, [0, Word(arguments, 0) == Core ? _number : 0], isLast: !_quirks.HasFlag(Vxi11Quirks.NoLastBit));
                break;
            case (Portmapper, not 2, _):
                Reply(id, [2, 2, 2]);
                break;
            case (_, _, 0):
                Reply(id, [0]);
                break;
            case (Core, _, uint procedure):
                return ServeCore(id, procedure, arguments);
            default:
                Reply(id, [1]);
                break;
        }

        return [];
    }

    private byte[] ServeCore(uint id, uint procedure, byte[] arguments)
    {
        switch (procedure)
        {
            case 10:
                _hasLink = Opaque(arguments, 3).AsSpan() is var name && (name.StartsWith("inst"u8) || name.StartsWith("gpib"u8));
                uint size = _quirks.HasFlag(Vxi11Quirks.SmallPieces) ? SmallPiece : 1024;
                Reply(id, [0, _hasLink ? 0 : NoDevice, Link, 0, _quirks.HasFlag(Vxi11Quirks.HugeSize) ? uint.MaxValue : size]);
                break;
            case 11:
                byte[] data = Opaque(arguments, 4);
                Reply(id, [0, 0, (uint)data.Length]);
                return (Word(arguments, 3) & 8) != 0 ? [.. data, (byte)'\n'] : data;
            case 12:
                _read = (id, Word(arguments, 1), Stopwatch.GetTimestamp() + (Word(arguments, 2) * (Stopwatch.Frequency / 1000)));
                break;
            case 13:
                Reply(id, [0, 0, _output.Count > 0 ? 16u : 0]);
                break;
            case 15 or 23:
                _output.Clear();
                _hasLink &= procedure == 15;
                Reply(id, [0, 0]);
                break;
            default:
                Reply(id, [0, procedure is >= 16 and <= 19 ? 0 : NotSupported]);
                break;
        }

        return [];
    }

    private void ServeRead()
    {
        if (_read is not var (id, size, deadline) || (_output.Count == 0 && Stopwatch.GetTimestamp() < deadline))
        {
            return;
        }

        _read = null;
        if (_output.Count == 0 || (_quirks.HasFlag(Vxi11Quirks.HugeSize) && size > 1 << 24))
        {
            Reply(id, [0, _output.Count == 0 ? TimedOut : BadParameter, 0, 0]);
            return;
        }

        bool isSmall = _quirks.HasFlag(Vxi11Quirks.SmallPieces);
        int whole = _output.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : _output.Count;
        int count = _quirks.HasFlag(Vxi11Quirks.IgnoresSize) ? whole : (int)Math.Min(whole, isSmall ? Math.Min(size, SmallPiece) : size);
        byte[] data = [.. _output[..count].Where(letter => !isSmall || letter is not ((byte)'\r' or (byte)'\n'))];
        _output.RemoveRange(0, count < whole && _quirks.HasFlag(Vxi11Quirks.LosesByte) ? count + 1 : count);
        uint reason = (count == whole ? 4u : 0) | (count == size ? 1u : 0);
        Reply(id, [0, 0, reason, (uint)data.Length], data);
    }

    // The results begin with the status of the call.
    private void Reply(uint id, uint[] results, byte[]? data = null, bool isLast = true)
    {
        uint[] words = [0, id, 1, 0, 0, 0, .. results];
        byte[] reply = new byte[(4 * words.Length) + (((data?.Length ?? 0) + 3) / 4 * 4)];
        words[0] = (isLast ? 0x8000_0000 : 0) | (uint)(reply.Length - 4);
        foreach ((int index, uint word) in words.Index())
        {
            BinaryPrimitives.WriteUInt32BigEndian(reply.AsSpan(4 * index), word);
        }

        data?.CopyTo(reply, 4 * words.Length);
        _socket.Write(reply, CancellationToken.None);
    }
}
