using System.Text;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols;
using Instrument.Acquisition.Protocols.Scpi;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Discovery;

/// <summary>What a port said, at which serial settings if it has any, and the profiles that it fits.</summary>
public sealed record ProbeResult(string Heard, SerialSettings? Serial, IReadOnlyList<Profile> Profiles)
{
    /// <summary>The answer to <c>*IDN?</c>, if that is what was heard.</summary>
    public string? Identity { get; init; }

    /// <summary>
    /// The profile to use without asking the user. An answer on a bus shows only the adapter or the protocol, and opening a source
    /// switches it off, so neither is chosen.
    /// </summary>
    public Profile? Certain => Profiles is [{ Address: null, Factory.Source: null } only] ? only : null;
}

/// <summary>Finds out what is on a port: first by listening, then with each shipped profile's harmless query.</summary>
/// <param name="port">Where to look.</param>
/// <param name="baud">The only baud rate to try, if it is known.</param>
/// <param name="trace">Where to log the bytes both ways.</param>
public sealed class Prober(PortAddress port, int? baud = null, ILogger? trace = null)
{
    // A board that resets on opening needs two seconds to speak; a handheld meter sends twice a second.
    private const double FirstListen = 2.5;
    private const double LaterListen = 1.2;
    private const double ReplyWait = 0.6;
    private const string AnyMeter = "scpi";
    private const string AnyLines = "arduino-lines";

    private static readonly SerialSettings[] OtherSettings = [new(9600), new(19200), new(115200), new(9600, "7E2")];

    private readonly StandClock _clock = new(TimeProvider.System);
    private readonly Candidate[] _candidates =
    [
        .. ProfileCatalog.Instruments.Where(profile => profile.Factory is IProbe { ProbeQuery: not null })
            .OrderBy(profile => profile.Name is not (AnyLines or AnyMeter))
            .Select(profile => new Candidate(profile, ((IProbe)profile.Factory).ProbeQuery!, profile.Serial)),
    ];

    /// <summary>The profile that a port's name alone decides, or null.</summary>
    public static string? ProfileOf(PortAddress port) => port.Kind switch
    {
        PortKind.Udp or PortKind.Mqtt or PortKind.StandardInput => AnyLines,
        PortKind.Iio => "linux-iio",
        PortKind.Hwmon => "linux-hwmon",
        PortKind.Replay => CaptureFile.Load(port.Location).Profile,
        _ => null,
    };

    /// <summary>The profiles that fit an answer to <c>*IDN?</c>; the general one if no other does.</summary>
    public static IReadOnlyList<Profile> ProfilesFor(string identity)
    {
        Profile[] fitting =
        [
            .. ProfileCatalog.Instruments.Where(profile => profile.Factory is IProbe { ProbeQuery: [(byte)'*', (byte)'I', ..] } probe
                && probe.Recognises(Encoding.Latin1.GetBytes(identity))),
        ];
        return fitting.Length > 0 ? fitting : [ProfileCatalog.Load(AnyMeter)];
    }

    /// <summary>The first answer that a profile recognises; else the most telling one, with no profile; null if all was silent.</summary>
    public ProbeResult? Run(Action<string> progress, CancellationToken stop)
    {
        PortAddress found = new PortFinder().Resolve(port);
        List<Candidate> attempts = [.. Attempts(found)];
        ProbeResult? unknown = null;
        for (int i = 0; i < attempts.Count; i++)
        {
            Candidate attempt = attempts[i];
            string action = attempt.Listens ? "Listening" : $"Sending {ByteText.Show(attempt.Query)}";
            progress(found.IsSerial ? $"{action} at {attempt.Serial.Baud} baud {attempt.Serial.Format}" : action);
            double listen = i == 0 && found.IsSerial ? FirstListen : LaterListen;
            byte[] heard = Exchange(attempt, attempt.Listens || !found.IsSerial ? listen : ReplyWait, stop);
            ProbeResult result = Judge(attempt, heard, found.IsSerial ? attempt.Serial : null);
            if (result.Profiles.Count > 0)
            {
                return result;
            }

            unknown ??= heard.Length > 0 ? result : null;

            // A stream at another baud rate would have come as noise, so after silence a query is the better guess.
            if (i == 0 && heard.Length == 0)
            {
                attempts = [attempt, .. attempts.Skip(1).OrderBy(other => other.Rank != 1)];
            }
        }

        return unknown;
    }

    private static string? IdentityIn(byte[] heard) => Encoding.Latin1.GetString(heard).Split('\r', '\n').Select(line => line.Trim())
        .FirstOrDefault(line => line is [var first, ..] && char.IsAsciiLetter(first) && line.Count(letter => letter == ',') is >= 2 and <= 5
            && line.All(letter => letter is >= ' ' and <= '~'));

    // What answers a query is judged only by the profiles that sent it; a stream may suit a profile that would have asked.
    private ProbeResult Judge(Candidate attempt, byte[] heard, SerialSettings? serial)
    {
        Profile[] fitting =
        [
            .. _candidates.Where(
                other => other.Query.SequenceEqual(attempt.Query)
                    || (attempt.Listens && other.Profile.Factory is not (PolledProtocol or BufferedProtocol or SourceProtocol)))
                .Select(other => other.Profile)
                .Where(profile => ((IProbe)profile.Factory).Recognises(heard)),
        ];
        string? identity = attempt.AsksIdentity ? IdentityIn(heard) : null;
        if (fitting.Length == 0 && attempt.AsksIdentity && heard.Length > 0)
        {
            fitting = [.. ProfilesFor(Encoding.Latin1.GetString(heard)).Where(profile => identity is not null || profile.Name != AnyMeter)];
        }

        // Many formats also pass for plain numbers, which are therefore the last resort.
        Profile[] best = [.. fitting.Where(profile => fitting.Length == 1 || profile.Name != AnyLines)];
        return new ProbeResult(ByteText.Excerpt(heard), serial, best) { Identity = identity };
    }

    private IEnumerable<Candidate> Attempts(PortAddress found)
    {
        IEnumerable<Candidate> unusual =
            from candidate in _candidates
            where candidate.Profile.Name is AnyLines or AnyMeter
            from other in OtherSettings
            select candidate with { Serial = other };
        return _candidates.Concat(unusual)
            .OrderBy(attempt => attempt.Rank)
            .Select(attempt => attempt with { Serial = attempt.Serial with { Baud = baud ?? attempt.Serial.Baud } })
            .Where(attempt => found.Kind switch
            {
                PortKind.Serial or PortKind.Tcp => true,
                PortKind.UsbTmc or PortKind.Vxi11 or PortKind.HiSlip =>
                    attempt.Profile.Factory is PolledProtocol && attempt.Profile.Address is null,
                _ => attempt.Listens,
            })
            .DistinctBy(attempt => (Convert.ToHexString(attempt.Query), found.IsSerial ? attempt.Serial : null));
    }

    private byte[] Exchange(Candidate attempt, double seconds, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        Bus bus = new Buses(new PortFinder()).Join(new PortRequest(port, attempt.Serial) { Trace = trace }, stop);
        using Link link = Link.Over(bus, _clock, stop);
        link.Write(link.ReadsOnRequest ? [.. attempt.Query.AsSpan().TrimEnd("\r\n"u8), (byte)'\n'] : attempt.Query);
        byte[] heard = new byte[512];
        int length = 0;
        double deadline = _clock.Now + seconds;
        while (length < heard.Length && link.Read(heard.AsSpan(length), deadline) is > 0 and int count)
        {
            length += count;
            if (link.ReadsOnRequest && heard[length - 1] == '\n')
            {
                break;
            }
        }

        return heard[..length];
    }

    private sealed record Candidate(Profile Profile, byte[] Query, SerialSettings Serial)
    {
        public bool Listens => Query.Length == 0;

        public bool AsksIdentity => Query.AsSpan().StartsWith("*IDN?"u8);

        // A query without an ending would spoil the next one in any other instrument.
        public int Rank => Query switch
        {
            [] => 0,
            [.., (byte)'\n'] when AsksIdentity => 1,
            [.., (byte)'\n' or (byte)'\r'] => 2,
            _ => 3,
        };
    }
}
