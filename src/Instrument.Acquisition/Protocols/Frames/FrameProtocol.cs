using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Frames;

/// <summary>A device that sends one binary frame a sample.</summary>
internal sealed class FrameProtocol(YamlValue profile) : IProtocol
{
    public static readonly IReadOnlyCollection<string> Keys = ["ending", "start", "stop", .. FrameLayout.Keys];

    private readonly string _ending = profile["ending"]?.Text() ?? "\n";
    private readonly string[] _start = profile["start"].Commands();
    private readonly string[] _stop = profile["stop"].Commands();

    public FrameLayout Layout { get; } = new(profile);

    public byte[] Greeting => [];

    public void Run(Session session)
    {
        Link link = session.Connect();
        try
        {
            Array.ForEach(_start, command => link.WriteLine(command, _ending));
            session.Output.Describe(null, Layout.Channels, session.Device.Interval);
            new StreamPump(session, link, restarts: _start.Length > 0).Run(new FrameDecoder(Layout, session.Output));
        }
        finally
        {
            session.Leave(_stop, _ending);
        }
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
