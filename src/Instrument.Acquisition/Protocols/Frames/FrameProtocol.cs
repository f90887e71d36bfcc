using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Frames;

/// <summary>A device that sends one binary frame a sample.</summary>
internal sealed class FrameProtocol(YamlValue profile) : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys = ["ending", "start", "stop", .. FrameLayout.Keys];

    private readonly string _ending = profile["ending"]?.Text() ?? "\n";
    private readonly string[] _start = profile["start"].Commands();
    private readonly string[] _stop = profile["stop"].Commands();

    public FrameLayout Layout { get; } = new(profile);

    public byte[] ProbeQuery => [];

    public string? Validate(DeviceSettings device) => DeviceChecks.NoAddress(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        Link link = context.Connect();
        context.SendOnClose(_stop, _ending);
        Array.ForEach(_start, command => link.WriteLine(command, _ending));
        context.Writer.VerifiesNominalInterval = true;
        context.Writer.Describe(null, Layout.Channels, context.Device.Interval);
        return new StreamPump(context, link, new FrameDecoder(Layout, context.Writer), restarts: _start.Length > 0);
    }

    public bool Recognises(ReadOnlySpan<byte> heard)
    {
        int frames = 0;
        for (; heard.Length >= Layout.Needed; heard = heard[1..])
        {
            frames += Layout.IsFrame(heard) ? 1 : 0;
        }

        return frames >= 2;
    }
}
