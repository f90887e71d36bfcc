using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>Finds a meter's packets in a stream that may be joined anywhere: where there is none, it slides on by one byte.</summary>
internal sealed class HandheldDecoder(MeterFormat format, SampleWriter output, double? interval) : IStreamDecoder
{
    private readonly ByteQueue _queue = new(format.Length + (1 << 14));
    private readonly byte[] _awaitedTwin = new byte[format.Length];
    private long _skipped;
    private bool _isAtStart = true;

    public void Feed(ReadOnlySpan<byte> bytes, double now)
    {
        _queue.Append(bytes);
        while (_queue.Bytes.Length >= format.Length)
        {
            ReadOnlySpan<byte> packet = _queue.Bytes[..format.Length];
            if ((_isAtStart || !format.FollowsLineEnd) && format.Parse(packet) is { } display)
            {
                Take(packet, display);
                _queue.Skip(format.Length);
                _isAtStart = true;
                continue;
            }

            // Some cables add a NUL or a line feed between packets.
            bool isFiller = _isAtStart && packet[0] is (0 or (byte)'\n');
            _skipped += isFiller ? 0 : 1;
            _isAtStart = isFiller || packet[0] is (byte)'\n' or (byte)'\r';
            _queue.Skip(1);
        }
    }

    public void Finish()
    {
        int reading = format.Length * (format.SendsTwice ? 2 : 1);
        output.Reject(format.SendsTwice ? _skipped / reading : (_skipped + reading - 1) / reading);
        _skipped = 0;
    }

    private void Take(ReadOnlySpan<byte> packet, Display display)
    {
        // After a damaged packet there is no telling a twin from an equal reading, and a reading must not count twice.
        bool wasDamaged = _skipped > 0;
        Finish();
        if (format.SendsTwice && packet.SequenceEqual(_awaitedTwin))
        {
            output.Reject(wasDamaged ? 1 : 0);
            Array.Clear(_awaitedTwin);
            return;
        }

        packet.CopyTo(_awaitedTwin);
        if (output.Channels is null && display is { IsHeld: false, Unit.Length: > 0 })
        {
            output.Describe(null, [new DeviceChannel("", display.Unit)], interval);
        }

        if (display.IsHeld || display.Unit != output.Channels?[0].Unit)
        {
            output.Lose(1, display.IsHeld ? GapCause.Held : GapCause.OtherUnit);
            return;
        }

        output.Add([display.Value]);
    }
}
