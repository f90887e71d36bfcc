using System.Buffers.Binary;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Dataq;

/// <summary>
/// Reads little-endian words that have no sync, counter or check. USB delivers whole words, so readings are passed on only when
/// an even number of bytes has come; a count that stays odd means that a byte was lost, and only a restart can realign.
/// </summary>
internal sealed class DataqDecoder(SampleWriter output, int inputs, int bits, double fullScale, string port) : IStreamDecoder
{
    private const double MaxOddSpell = 1;

    private readonly ByteQueue _queue = new(1 << 18);
    private readonly double[] _scan = new double[inputs];
    private readonly int _highestCode = short.MaxValue - ((1 << (16 - bits)) - 1);
    private double? _oddSince;
    private bool _hasBegun;

    private static ReadOnlySpan<byte> OverflowNotice => "stop 01"u8;

    private static ReadOnlySpan<byte> StartEcho => "start\r"u8;

    public void Feed(ReadOnlySpan<byte> bytes, double now)
    {
        if (bytes.Length > _queue.Room || now - _oddSince > MaxOddSpell)
        {
            throw new DeviceException(DeviceState.Faulty, $"A byte from {port} was lost. The device is being started again.");
        }

        _queue.Append(bytes);
        if (!_hasBegun && StartEcho.StartsWith(_queue.Bytes))
        {
            return;
        }

        _queue.Skip(!_hasBegun && _queue.Bytes.StartsWith(StartEcho) ? StartEcho.Length : 0);
        _hasBegun = true;
        if (_queue.Bytes.IndexOf(OverflowNotice) is >= 0 and int end)
        {
            Deliver(end % 2 == 0 ? end : 0);
            throw new DeviceException(
                DeviceState.Faulty, $"The buffer of {port} overflowed. It is being started again; if this recurs, lower the rate.")
            {
                Cause = GapCause.Overflow,
            };
        }

        _oddSince = _queue.Bytes.Length % 2 == 0 ? null : _oddSince ?? now;
        Deliver(_oddSince is null ? _queue.Bytes.Length - NoticeBegun() : 0);
    }

    public void Finish()
    {
        if (_oddSince is not null && _queue.Bytes.Length / (2 * inputs) is > 0 and int scans)
        {
            output.Lose(scans, GapCause.Garbled);
        }
    }

    /// <summary>How many of the last bytes could be the beginning of the overflow notice.</summary>
    private int NoticeBegun()
    {
        int length = OverflowNotice.Length - 1;
        while (length > 0 && !_queue.Bytes.EndsWith(OverflowNotice[..length]))
        {
            length -= 2;
        }

        return length;
    }

    private void Deliver(int bytes)
    {
        for (; bytes >= 2 * inputs; bytes -= 2 * inputs)
        {
            for (int input = 0; input < inputs; input++)
            {
                // A converter of fewer than 16 bits puts its digital inputs in the two lowest.
                int code = BinaryPrimitives.ReadInt16LittleEndian(_queue.Bytes[(2 * input)..]) & (bits < 16 ? ~3 : ~0);
                _scan[input] = code == short.MinValue || code >= _highestCode ? double.PositiveInfinity : fullScale * code / 32768;
            }

            output.Add(_scan);
            _queue.Skip(2 * inputs);
        }
    }
}
