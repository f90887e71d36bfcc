using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>Reads registers from one unit, over RTU or TCP.</summary>
internal sealed class ModbusClient(Session session, Link link, bool isTcp)
{
    private const int LongestFrame = 260;

    private readonly ModbusFrames _frames = new(session.Device.Address ?? 1, isTcp);
    private readonly ByteQueue _received = new(2 * LongestFrame);
    private readonly byte[] _buffer = new byte[LongestFrame];

    /// <summary>The device's answer to the last read; 0 if it was no exception.</summary>
    public int ExceptionCode { get; private set; }

    /// <summary>Whether anything at all came during the last read.</summary>
    public bool HeardBytes { get; private set; }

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
        double character = isTcp ? 0 : session.Device.Line.CharacterTime();
        link.Settle(isTcp ? 0 : Math.Max(3.5 * character, 0.00175), session.Device.Timeout);
        link.Write(_frames.Request(read));
        double deadline = session.Clock.Now + session.Device.Timeout + ((13 + (2 * read.Count)) * character);
        while (session.Clock.Now < deadline + session.Device.Timeout && link.Read(_buffer, deadline) is > 0 and int count)
        {
            HeardBytes = true;
            _received.Skip(Math.Max(0, count - _received.Room));
            _received.Append(_buffer.AsSpan(0, count));
            if (_frames.TryFindReply(_received.Bytes, read, out registers, out int exception))
            {
                ExceptionCode = exception;
                return exception == 0;
            }
        }

        registers = default;
        return false;
    }
}
