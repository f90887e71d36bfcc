using Instrument.Acquisition.Protocols.Binary;

namespace Instrument.Acquisition.Protocols.Modbus;

/// <summary>A request for holding (function 3) or input (function 4) registers.</summary>
internal readonly record struct RegisterRead(int Function, int Address, int Count);

/// <summary>Builds read requests, and finds their replies among whatever else arrives.</summary>
internal sealed class ModbusFrames(int unit, bool isTcp)
{
    private const int TcpHeader = 6;
    private const int ExceptionFlag = 0x80;

    private readonly byte[] _request = new byte[TcpHeader + 6];
    private ushort _transaction;

    /// <summary>The number that this device puts in every reply, in place of the request's.</summary>
    public int? FixedTransaction { get; set; }

    /// <summary>The number of a reply to the last request that was right in all else.</summary>
    public int? WrongTransaction { get; private set; }

    public ReadOnlySpan<byte> Request(RegisterRead read)
    {
        _transaction++;
        WrongTransaction = null;
        ReadOnlySpan<byte> body = [(byte)unit, (byte)read.Function, (byte)(read.Address >> 8), (byte)read.Address, (byte)(read.Count >> 8),
            (byte)read.Count];
        int crc = Checksum.Modbus.Compute(body);
        ReadOnlySpan<byte> header = [(byte)(_transaction >> 8), (byte)_transaction, 0, 0, 0, (byte)body.Length];
        ReadOnlySpan<byte> trailer = [(byte)crc, (byte)(crc >> 8)];
        (isTcp ? header : body).CopyTo(_request);
        (isTcp ? body : trailer).CopyTo(_request.AsSpan(6));
        return _request.AsSpan(0, isTcp ? 12 : 8);
    }

    /// <summary>
    /// Looks for the reply to the last request by its expected length, since adapters regroup bytes and blur the silences between frames.
    /// </summary>
    /// <param name="received">Everything that came since the request.</param>
    /// <param name="read">The request.</param>
    /// <param name="registers">Their bytes, if the device gave them.</param>
    /// <param name="exception">The device's exception code, or 0.</param>
    public bool TryFindReply(ReadOnlySpan<byte> received, RegisterRead read, out ReadOnlySpan<byte> registers, out int exception)
    {
        int header = isTcp ? TcpHeader : 0;
        for (; received.Length >= header + 3; received = received[1..])
        {
            ReadOnlySpan<byte> body = received[header..];
            bool isException = body[1] == (read.Function | ExceptionFlag) && body[2] != 0;
            int length = isException ? 3 : 3 + (2 * read.Count);
            if (body[0] == unit && (isException || (body[1] == read.Function && body[2] == 2 * read.Count)) && IsIntact(received, length))
            {
                registers = body[3..length];
                exception = isException ? body[2] : 0;
                return true;
            }
        }

        registers = default;
        exception = 0;
        return false;
    }

    private bool IsIntact(ReadOnlySpan<byte> frame, int length)
    {
        if (!isTcp)
        {
            return frame.Length >= length + 2 && Checksum.Modbus.Closes(frame[..(length + 2)], lowByteFirst: true);
        }

        if (frame.Length < TcpHeader + length || !frame[2..].StartsWith([(byte)0, (byte)0, (byte)0, (byte)length]))
        {
            return false;
        }

        int number = (frame[0] << 8) | frame[1];
        WrongTransaction = number == _transaction || number == FixedTransaction ? null : number;
        return WrongTransaction is null;
    }
}
