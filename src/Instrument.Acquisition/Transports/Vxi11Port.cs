using System.Text;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A link to a LAN instrument, or to one behind a GPIB gateway, over VXI-11's core channel.</summary>
internal sealed class Vxi11Port : IMessagePort
{
    private const uint CreateLink = 10, DeviceWrite = 11, DeviceRead = 12, DeviceClear = 15, DeviceLocal = 17, DestroyLink = 23;
    private const uint EndFlag = 8, EndReasons = 2 | 4, TimedOut = 15;
    private const int GetPortReply = 28;

    // Some gateways lose a byte between partial reads, and some instruments refuse the size that they offered themselves.
    private const uint ReadSize = 1 << 17;

    // The instrument keeps the time, and the socket waits longer, so that its "timed out" arrives in step.
    private const uint CommandMilliseconds = 3000;
    private const double Margin = 2;

    private readonly PortAddress _port;
    private readonly RpcConnection _rpc;
    private readonly ReceivedBytes _received = new();
    private readonly uint _link;
    private readonly int _maxWrite;
    private bool _isInStep = true;

    public Vxi11Port(PortAddress port, CancellationToken stop, int portmapper = Rpc.PortmapperPort)
    {
        _port = port;
        _rpc = new RpcConnection(
            port.Number > 0 ? port : port with { Number = AskPortmapper(port with { Number = portmapper }, stop) }, stop);
        try
        {
            ReadOnlySpan<byte> link = Call(CreateLink, [0, 0, 0], Encoding.ASCII.GetBytes(port.Part!)).Span;
            Require(link);
            _link = Word(link, 1);
            _maxWrite = (int)Math.Min(Word(link, 3) is > 0 and uint offered ? offered : 1024, ReadSize);
        }
        catch (DeviceException)
        {
            _rpc.Dispose();
            throw;
        }
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        long end = Environment.TickCount64 + (long)Math.Clamp(seconds * 1000, 1, int.MaxValue);
        for (long left; _received.IsEmpty && (left = end - Environment.TickCount64) > 0;)
        {
            ReadOnlyMemory<byte> results = Call(DeviceRead, [_link, ReadSize, (uint)left, 0, 0, 0], seconds: left / 1000.0);
            if (Word(results.Span, 0) == TimedOut)
            {
                // An instrument that marks no end has said all that it will.
                _received.Set(Rpc.Word(results.Span, 2) > 0 ? Data(results) : default, endsMessage: false);
                break;
            }

            Require(results.Span);
            _received.Set(Data(results), (Word(results.Span, 1) & EndReasons) != 0);
        }

        return _received.Read(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _received.Set(default, endsMessage: false);
        while (!bytes.IsEmpty)
        {
            byte[] piece = bytes[..Math.Min(bytes.Length, _maxWrite)].ToArray();
            ReadOnlySpan<byte> results = Call(
                DeviceWrite, [_link, CommandMilliseconds, 0, piece.Length == bytes.Length ? EndFlag : 0], piece).Span;
            Require(results);
            uint taken = Word(results, 1);
            bytes = taken > 0 ? bytes[(int)Math.Min(taken, piece.Length)..] : throw PortErrors.Blocked(_port.Text);
        }
    }

    // Not every instrument has these two, so their errors are ignored.
    public void Clear() => Call(DeviceClear, [_link, 0, 0, CommandMilliseconds]);

    public void GoToLocal() => Call(DeviceLocal, [_link, 0, 0, CommandMilliseconds]);

    public void Dispose()
    {
        try
        {
            if (_isInStep)
            {
                Call(DestroyLink, [_link], seconds: 0);
            }
        }
        catch (DeviceException)
        {
            // Closing the connection ends the link too.
        }

        _rpc.Dispose();
    }

    private static int AskPortmapper(PortAddress portmapper, CancellationToken stop)
    {
        using RpcConnection rpc = new(portmapper, stop);
        return Rpc.Word(rpc.Ask(Rpc.FindVxi11, 2 * Margin, GetPortReply).Span, 0) is > 0 and <= ushort.MaxValue and uint number
            ? (int)number
            : throw DeviceException.CannotOpen(
                $"{portmapper.Location} offers no VXI-11. Switch it on in the instrument, or try tcp://{portmapper.Location}:5025.");
    }

    private ReadOnlyMemory<byte> Call(uint procedure, uint[] arguments, byte[]? data = null, double seconds = CommandMilliseconds / 1000.0)
    {
        _isInStep = false;
        ReadOnlyMemory<byte> results = _rpc.Ask(id => Rpc.Call(id, Rpc.Vxi11Program, 1, procedure, arguments, data), seconds + Margin);
        _isInStep = true;
        return results;
    }

    private uint Word(ReadOnlySpan<byte> results, int index) => Rpc.Word(results, index) ?? throw _rpc.Malformed();

    private ReadOnlyMemory<byte> Data(ReadOnlyMemory<byte> results) =>
        Word(results.Span, 2) is var length && length <= results.Length - 12 ? results.Slice(12, (int)length) : throw _rpc.Malformed();

    private void Require(ReadOnlySpan<byte> results)
    {
        uint error = Word(results, 0);
        if (error == 0)
        {
            return;
        }

        throw error switch
        {
            1 or 3 or 21 =>
                DeviceException.CannotOpen(
                    $"{_port} has no device '{_port.Part}' (VXI-11 error {error}). Write inst0, or gpib0,22 for a gateway."),
            9 or 11 =>
                DeviceException.CannotOpen($"{_port} is in use by another program (VXI-11 error {error}). Close that program first."),
            TimedOut or 17 =>
                new DeviceException(
                    DeviceState.Silent, $"{_port} takes no commands (VXI-11 error {error}). Check that it is on, and its address."),
            _ => DeviceException.Lost(_port.Text, $"VXI-11 error {error}"),
        };
    }
}
