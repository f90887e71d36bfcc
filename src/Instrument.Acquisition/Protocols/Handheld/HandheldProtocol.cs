using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>A handheld meter that sends its display. The first unit seen is the one measured.</summary>
internal sealed class HandheldProtocol(MeterFormat format) : IDeviceFactory, IProbe
{
    // These meters convert two or three times a second, and repeat their display if asked more often.
    private const double UsualRequestPause = 0.5;

    public MeterFormat Format => format;

    public byte[] ProbeQuery => format.Request;

    public string? Validate(DeviceSettings device) => DeviceChecks.NoAddress(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        double? interval = context.Device.Interval;
        context.Writer.VerifiesNominalInterval = true;
        HandheldDecoder decoder = new(format, context.Writer, format.Request.Length == 0 ? interval : null);
        return new StreamPump(context, context.Connect(), decoder, restarts: false)
        {
            Request = format.Request,
            RequestPause = interval ?? UsualRequestPause,
        };
    }

    public bool Recognises(ReadOnlySpan<byte> heard)
    {
        for (int at = 0; at + format.Length <= heard.Length; at++)
        {
            bool isAtStart = !format.FollowsLineEnd || at == 0 || heard[at - 1] is (byte)'\n' or (byte)'\r';
            if (isAtStart && format.Parse(heard.Slice(at, format.Length)) is { Unit.Length: > 0 })
            {
                return true;
            }
        }

        return false;
    }
}
