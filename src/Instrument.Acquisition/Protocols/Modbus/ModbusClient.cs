using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>Reads registers from one unit, over RTU or TCP.</summary>
internal sealed class ModbusClient(DeviceContext context, Link link, bool isTcp)
{
    private const int MaxFrame = 260;

    private readonly ModbusFrames _frames = new(context.Device.Address ?? 1, isTcp);
    private readonly ByteQueue _received = new(2 * MaxFrame);
    private readonly byte[] _buffer = new byte[MaxFrame];

    /// <summary>The device's answer to the last read; 0 if it was no exception.</summary>
    public int ExceptionCode { get; private set; }

    /// <summary>Whether anything at all came during the last read.</summary>
    public bool HeardBytes { get; private set; }

    public ModbusFrames Frames => _frames;

    public static string Explain(int exception) => $"Modbus exception {exception}" + exception switch
    {
        1 => " (no such function)",
        2 => " (no such register)",
        3 => " (wrong value or count)",
        4 => " (device failure)",
        6 => " (busy)",
        10 or 11 => " (the gateway cannot reach the unit)",
        _ => "",
    };

    /// <summary>The registers' bytes, valid until the next read; false on silence, a damaged reply or an exception.</summary>
    public bool TryRead(RegisterRead read, out ReadOnlySpan<byte> registers)
    {
        using Bus.Turn turn = link.TakeTurn();
        _received.Skip(_received.Bytes.Length);
        (ExceptionCode, HeardBytes) = (0, false);

        // RTU frames are kept apart by 3.5 characters of silence, and at least 1.75 ms.
        double character = isTcp ? 0 : context.Device.Serial.CharacterTime();
        link.Settle(isTcp ? 0 : Math.Max(3.5 * character, 0.00175), context.Device.Timeout);
        link.Write(_frames.Request(read));
        double deadline = context.Clock.Now + context.ReplyTimeout + ((13 + (2 * read.Count)) * character);
        while (context.Clock.Now < deadline + context.Device.Timeout && link.Read(_buffer, deadline) is > 0 and int count)
        {
            HeardBytes = true;
            _received.Skip(Math.Max(0, count - _received.Room));
            _received.Append(_buffer.AsSpan(0, count));
            if (_frames.TryFindReply(_received.Bytes, read, out registers, out int exception))
            {
                context.Answered();
                ExceptionCode = exception;
                return exception == 0;
            }
        }

        registers = default;
        return false;
    }
}
