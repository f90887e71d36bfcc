using System.Text;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>A device that sends one line of text a sample: a sketch, a balance, a sensor.</summary>
internal sealed class LineProtocol : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys =
        ["ending", "start", "stop", "identity", "greeting", "ignore", "counter", "time", "tick", "terminator", "request",
            .. LineFormat.Keys];

    private const double UsualRequestPause = 0.1;

    private readonly YamlValue _profile;
    private readonly byte[] _request;
    private readonly string _ending;
    private readonly string[] _start;
    private readonly string[] _stop;
    private readonly Regex? _identity;

    public LineProtocol(YamlValue profile)
    {
        Format = new LineFormat(profile) { AllowsUnits = true };
        _ending = profile["ending"]?.Text() ?? "\r\n";
        _profile = profile;
        _request = profile["request"] is { } request ? Encoding.Latin1.GetBytes(request.Text() + _ending) : [];
        HasListedChannels = profile["channels"] is not null;
        Terminator = profile["terminator"]?.Text() switch
        {
            null or "" => null,
            [char letter] when char.IsAscii(letter) && !char.IsAsciiDigit(letter) && letter is not ('.' or '-' or '+') => (byte)letter,
            _ => throw profile.Required("terminator").Error("give one ASCII character that cannot be part of a number."),
        };
        _start = profile["start"].Commands();
        _stop = profile["stop"].Commands();
        _identity = profile["identity"]?.Pattern();
        Ignored = profile["ignore"]?.Pattern();
        CounterField = Field(profile, "counter");
        TimeField = Field(profile, "time");
        SecondsPerTick = profile["tick"]?.Seconds() ?? 1e-3;
        ProbeQuery = profile["greeting"] is { } greeting ? Encoding.Latin1.GetBytes(greeting.Text() + _ending) : [];
    }

    public LineFormat Format { get; }

    /// <summary>Lines that are neither readings nor faults.</summary>
    public Regex? Ignored { get; }

    /// <summary>The index of the field that numbers the lines, or -1.</summary>
    public int CounterField { get; }

    /// <summary>The index of the field that holds the device's time, or -1.</summary>
    public int TimeField { get; }

    public double SecondsPerTick { get; }

    /// <summary>A character that ends a line, besides CR and LF.</summary>
    public byte? Terminator { get; }

    /// <summary>The user names the fields by their places, so none may be taken out unasked.</summary>
    public bool HasListedChannels { get; private init; }

    public byte[] ProbeQuery { get; }

    public IDeviceFactory ForEntry(YamlValue entry) =>
        entry["channels"] is null ? this : new LineProtocol(_profile) { HasListedChannels = true };

    public string? Validate(DeviceSettings device) => DeviceChecks.NoAddress(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        Link link = context.Connect();
        context.SendOnClose(_stop, _ending);
        context.Writer.VerifiesNominalInterval = true;

        // Long enough for a USB adapter's latency and the rest of a line at this baud rate.
        double quiet = 0.05 + (20 * context.Device.Serial.CharacterTime());
        (string? identity, bool isQuiet) = Start(context, link, quiet);
        double? interval = context.Device.Interval;
        LineDecoder decoder = new(this, context.Writer, _request.Length == 0 ? interval : null, () => identity ?? link.Sender, context.Warn)
        {
            BeginsWithLine = CaptureFile.KindBehind(link.Port) is PortKind.Udp or PortKind.Mqtt or PortKind.StandardInput,
        };
        if (_start.Length == 0)
        {
            byte[] first = new byte[1];
            isQuiet = link.Read(first, context.Clock.Now + quiet) == 0;
            decoder.Feed(isQuiet ? [] : first, context.Clock.Now);
        }

        decoder.BeganQuietly = isQuiet;
        return new StreamPump(context, link, decoder, restarts: _start.Length > 0)
        {
            Request = _request,
            RequestPause = interval ?? UsualRequestPause,
        };
    }

    public bool Recognises(ReadOnlySpan<byte> heard)
    {
        LineParser parser = new(Format);
        LineCleaner cleaner = new(Format, Terminator is not null, _ => { });
        char end = (char)(Terminator ?? (heard.ContainsAny("\r\n"u8) ? null : cleaner.FindTerminator(heard)) ?? (byte)'\n');
        string[] lines = Encoding.Latin1.GetString(heard).Split(['\r', '\n', end], StringSplitOptions.RemoveEmptyEntries);
        int readings = lines.Count(
            line => parser.Parse(cleaner.Clean(Encoding.Latin1.GetBytes(line.Trim()))) is LineKind.Reading or LineKind.Overload);
        return readings >= Math.Max(Format.Pattern is null ? 2 : 1, lines.Length / 2)
            || lines.Any(line => _identity?.IsMatch(line) == true);
    }

    private int Field(YamlValue profile, string role) =>
        profile[role] is { } number ? number.Integer(0, 4096) - 1 : Format.Groups.ToList().IndexOf(role);

    private (string? Identity, bool IsQuiet) Start(DeviceContext context, Link link, double quiet)
    {
        string? identity = null;
        bool isQuiet = false;
        for (int i = 0; i < _start.Length; i++)
        {
            isQuiet = link.Settle(2 * quiet, longest: i == 0 ? 0 : 1);
            link.WriteLine(_start[i], _ending);
            if (i == 0 && _start.Length > 1 && _identity is not null)
            {
                identity = Replies.Await(context, link, _identity.IsMatch) is { } line ? ByteText.Excerpt(line) : null;
            }
        }

        return (identity, isQuiet);
    }
}
