using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Discovery;

/// <summary>Finds out what is on a port: first by listening, then with each shipped profile's harmless greeting.</summary>
internal sealed class Prober(string port, int? baud, bool trace, ILogger log)
{
    // A board that resets on opening needs two seconds to speak; a handheld meter sends twice a second.
    private const double FirstListen = 2.5;
    private const double LaterListen = 1.2;
    private const double ReplyWait = 0.6;

    private static readonly int[] OtherBauds = [9600, 19200, 115200];

    private readonly StandClock _clock = new(TimeProvider.System);
    private readonly Profile[] _profiles = [.. ProfileCatalog.Names.Select(name => ProfileCatalog.Load(name)).Where(profile => profile.Protocol.Greeting is not null)];

    /// <summary>The first answer that a profile recognises; else the most telling one, with no profile; null if all was silent.</summary>
    public Finding? Run(Action<string> progress, CancellationToken stop)
    {
        bool isSerial = !PortName.IsNetwork(port) && !PortName.IsUsbTmc(new PortFinder().Resolve(port));
        Finding? unknown = null;
        double listen = isSerial ? FirstListen : ReplyWait;
        foreach ((Profile profile, LineSettings line) in Attempts(isSerial))
        {
            byte[] greeting = profile.Protocol.Greeting!;
            string action = greeting.Length == 0 ? "Listening" : $"Sending {ByteText.Show(greeting)}";
            progress(isSerial ? $"{action} at {line.Baud} baud {line.Format}" : action);
            byte[] heard = Exchange(new DeviceDefinition("probe", profile, port) { Line = line, Trace = trace }, greeting, greeting.Length == 0 ? listen : ReplyWait, stop);
            listen = LaterListen;

            // Many formats also pass for plain numbers, which are therefore the last resort.
            Profile[] fitting = [.. Recognisers(greeting, heard)];
            Finding finding = new(ByteText.Excerpt(heard), isSerial ? line : null, [.. fitting.Where(each => fitting.Length == 1 || each.Name != "arduino-lines")]);
            if (finding.Profiles.Count > 0 || (greeting is [(byte)'*', ..] && heard.Count(letter => letter == ',') == 3))
            {
                return finding;
            }

            unknown ??= heard.Length > 0 ? finding : null;
        }

        return unknown;
    }

    // What answers a greeting is judged only by the profiles that sent it; a stream may suit a profile that would have asked.
    private IEnumerable<Profile> Recognisers(byte[] greeting, byte[] heard) => _profiles.Where(profile =>
        (greeting.Length == 0 ? profile.ProtocolName == "lines" || profile.Protocol.Greeting!.Length == 0 : profile.Protocol.Greeting.AsSpan().SequenceEqual(greeting))
        && profile.Protocol.Recognises(heard));

    private IEnumerable<(Profile Profile, LineSettings Line)> Attempts(bool isSerial) => _profiles
        .Select(profile => (Profile: profile, profile.Line, IsUsual: true))
        .Concat(_profiles.Where(profile => profile.Name is "arduino-lines" or "keithley-2000")
            .SelectMany(profile => OtherBauds.Select(other => (Profile: profile, Line: profile.Line with { Baud = other }, IsUsual: false))))
        .OrderBy(attempt => attempt.Profile.Protocol.Greeting switch { [] => 0, [(byte)'*', ..] => 1, _ => 2 })
        .ThenBy(attempt => !attempt.IsUsual)
        .Select(attempt => (attempt.Profile, Line: attempt.Line with { Baud = baud ?? attempt.Line.Baud }))
        .Where(attempt => !PortName.IsUsbTmc(port) || attempt.Profile.Protocol.Greeting is [(byte)'*', ..])
        .DistinctBy(attempt => (Convert.ToHexString(attempt.Profile.Protocol.Greeting!), isSerial ? attempt.Line : null));

    private byte[] Exchange(DeviceDefinition device, byte[] greeting, double seconds, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        using Link link = new(new Buses(new PortFinder()).Join(device, isShared: false, log, stop), _clock, stop);
        link.Write(greeting);
        byte[] heard = new byte[512];
        int length = 0;
        for (double deadline = _clock.Now + seconds; length < heard.Length && link.Read(heard.AsSpan(length), deadline) is > 0 and int count;)
        {
            length += count;
            if (link.ReadsOnRequest)
            {
                break;
            }
        }

        return heard[..length];
    }

    /// <summary>What a port said, at which line settings if it has any, and the profiles that it fits.</summary>
    internal sealed record Finding(string Heard, LineSettings? Line, IReadOnlyList<Profile> Profiles);
}
