using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols.Dataq;
using Instrument.Acquisition.Protocols.Frames;
using Instrument.Acquisition.Protocols.Handheld;
using Instrument.Acquisition.Protocols.Lines;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Time;
using Serilog.Core;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>A profile's stream decoder without a port.</summary>
internal sealed class Decoding : IDisposable
{
    public Decoding(Profile profile, bool beganQuietly = true, IDeviceObserver? observer = null)
    {
        DeviceLabels labels = new DeviceDefinition("device", profile, "port").Labels;
        Clock = new StandClock(Time);
        Output = new SampleWriter(labels, Clock, Logger.None, observer ?? Capture);
        if (profile.Factory is FrameProtocol or DataqProtocol)
        {
            Output.Describe(null, (profile.Factory as FrameProtocol)?.Layout.Channels ?? ChannelNames.Unnamed(2), null);
        }

        Decoder = profile.Factory switch
        {
            LineProtocol lines => new LineDecoder(lines, Output, null, () => null, Doubts.Add) { BeganQuietly = beganQuietly },
            FrameProtocol frames => new FrameDecoder(frames.Layout, Output),
            DataqProtocol => new DataqDecoder(Output, 2, profile.Yaml.Required("bits").Integer(8, 16), 10, "port"),
            _ => new HandheldDecoder(((HandheldProtocol)profile.Factory).Format, Output, null),
        };
    }

    public Microsoft.Extensions.Time.Testing.FakeTimeProvider Time { get; } = new();

    public StandClock Clock { get; }

    public Capture Capture { get; } = new();

    public List<string> Doubts { get; } = [];

    public SampleWriter Output { get; }

    public IStreamDecoder Decoder { get; }

    public static Capture Of(Profile profile, string text, bool beganQuietly = true) =>
        Of(profile, [Encoding.UTF8.GetBytes(text)], beganQuietly);

    public static Capture Of(Profile profile, IEnumerable<byte[]> pieces, bool beganQuietly = true)
    {
        using Decoding decoding = new(profile, beganQuietly);
        foreach (byte[] piece in pieces.SelectMany(piece => piece.Chunk(4096)))
        {
            decoding.Decoder.Feed(piece, 0);
            decoding.Output.Flush();
        }

        return decoding.Finish();
    }

    /// <summary>Lets the time pass, and then receives the text in one read.</summary>
    public void Receive(double after, string text)
    {
        Time.Advance(TimeSpan.FromSeconds(after));
        Decoder.Feed(Encoding.UTF8.GetBytes(text), Clock.Now);
        Output.Flush();
    }

    public Capture Finish()
    {
        Decoder.Finish();
        Output.Finish();
        return Capture;
    }

    public void Dispose() => Capture.Dispose();
}
