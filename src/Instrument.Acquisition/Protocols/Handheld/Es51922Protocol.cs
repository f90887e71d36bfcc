using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>A handheld meter, such as the UNI-T UT61E, that sends its display unasked. The first unit seen is the one measured.</summary>
internal sealed class Es51922Protocol : IDeviceFactory, IProbe
{
    public byte[] ProbeQuery => [];

    public string? Validate(DeviceSettings device) => DeviceChecks.NoAddress(device);

    public IDeviceConnection Open(DeviceContext context) =>
        new StreamPump(context, context.Connect(), new Decoder(context.Writer, context.Device.Interval), restarts: false);

    public bool Recognises(ReadOnlySpan<byte> heard)
    {
        foreach (Range line in heard.Split("\r\n"u8))
        {
            if (Es51922Packet.Parse(heard[line]) is not null)
            {
                return true;
            }
        }

        return false;
    }

    internal sealed class Decoder(SampleWriter output, double? interval) : IStreamDecoder
    {
        private readonly LineSplitter _lines = new();

        public void Feed(ReadOnlySpan<byte> bytes, double now)
        {
            _lines.Append(bytes);
            while (_lines.TryTake(out ReadOnlySpan<byte> line))
            {
                Take(Es51922Packet.Parse(line));
            }
        }

        public void Finish()
        {
        }

        private void Take(Es51922Packet? packet)
        {
            if (packet is not { IsHeld: false } shown)
            {
                output.Lose(1, packet is null ? GapCause.Garbled : GapCause.Held);
                return;
            }

            if (output.Channels is null)
            {
                output.Describe(null, [new DeviceChannel("", shown.Unit)], interval);
            }

            if (shown.Unit == output.Channels![0].Unit)
            {
                output.Add([shown.Value]);
            }
            else
            {
                output.Lose(1, GapCause.OtherUnit);
            }
        }
    }
}
