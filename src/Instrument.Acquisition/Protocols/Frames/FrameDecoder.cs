using Instrument.Acquisition.Protocols.Binary;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Sampling;

namespace Instrument.Acquisition.Protocols.Frames;

/// <summary>Finds frames in a stream that may be joined anywhere: where there is none, it slides on by one byte.</summary>
internal sealed class FrameDecoder(FrameLayout layout, SampleWriter output) : IStreamDecoder
{
    private readonly ByteQueue _queue = new(layout.Needed + (1 << 14));
    private readonly LossCounter _losses = new(output, layout.CounterWrap);
    private readonly double[] _scan = new double[layout.Channels.Count];
    private long _skipped;

    public void Feed(ReadOnlySpan<byte> bytes, double now)
    {
        _queue.Append(bytes);
        while (_queue.Bytes.Length >= layout.Needed)
        {
            if (layout.IsFrame(_queue.Bytes))
            {
                Deliver(_queue.Bytes);
                _queue.Skip(layout.Length);
            }
            else
            {
                _queue.Skip(1);
                _skipped++;
            }
        }
    }

    public void Finish()
    {
        CountSkipped();
        _losses.Finish();
    }

    private void Deliver(ReadOnlySpan<byte> frame)
    {
        CountSkipped();
        if (_losses.Admit(layout.Counter(frame), null))
        {
            layout.Read(frame, _scan);
            output.Add(_scan);
        }
    }

    private void CountSkipped()
    {
        if (_skipped > 0)
        {
            _losses.Garbled((_skipped + layout.Length - 1) / layout.Length);
            _skipped = 0;
        }
    }
}
