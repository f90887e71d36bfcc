namespace Instrument.Simulators.Instruments.Converters;

/// <summary>The framing of Modbus RTU and TCP, for one or more units on a bus.</summary>
internal abstract class ModbusServer(IReadOnlyList<int> units, bool isTcp) : SimulatedInstrument
{
    private readonly List<byte> _heard = [];

    protected IReadOnlyList<int> Units => units;

    public override void Receive(ReadOnlySpan<byte> bytes)
    {
        _heard.AddRange(bytes);
        while (_heard.Count >= (isTcp ? 12 : 8))
        {
            int length = isTcp ? 6 + _heard[5] : 8;
            bool isRequest = isTcp ? _heard is [_, _, 0, 0, 0, >= 6, ..] : Crc(_heard[..8]) == 0;
            if (isRequest && _heard.Count < length)
            {
                return;
            }

            if (isRequest)
            {
                Serve([.. _heard[..2]], [.. isTcp ? _heard[6..12] : _heard[..6]]);
            }

            _heard.RemoveRange(0, isRequest ? length : 1);
        }
    }

    /// <summary>The reply from its function code on, and how many readings it holds; null for silence.</summary>
    protected abstract (byte[] Reply, int Readings)? Answer(int position, int function, int address, int count);

    protected byte[] Frame(byte[] transaction, byte[] body) =>
        isTcp ? [.. transaction, 0, 0, 0, (byte)body.Length, .. body] : [.. body, (byte)Crc(body), (byte)(Crc(body) >> 8)];

    private static int Crc(IEnumerable<byte> bytes) => FrameStream.Crc(bytes, 16, 0x8005, 0xFFFF, isReflected: true);

    private void Serve(byte[] transaction, byte[] request)
    {
        int position = units.ToList().IndexOf(request[0]);
        if (position >= 0
            && Answer(position, request[1], (request[2] << 8) | request[3], (request[4] << 8) | request[5]) is var (reply, readings))
        {
            Host.Send(Frame(transaction, [request[0], .. reply]), readings);
        }
    }
}
