using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Protocols;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Discovery;

/// <summary>What a port said, at which serial settings if it has any, and the profiles that it fits.</summary>
public sealed record ProbeResult(string Heard, SerialSettings? Serial, IReadOnlyList<Profile> Profiles);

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

    private static readonly int[] OtherBauds = [9600, 19200, 115200];

    private readonly StandClock _clock = new(TimeProvider.System);
    private readonly Candidate[] _candidates =
    [
        .. ProfileCatalog.Instruments.Where(profile => profile.Factory is IProbe { ProbeQuery: not null })
            .Select(profile => new Candidate(profile, ((IProbe)profile.Factory).ProbeQuery!, profile.Serial)),
    ];

    /// <summary>The first answer that a profile recognises; else the most telling one, with no profile; null if all was silent.</summary>
    public ProbeResult? Run(Action<string> progress, CancellationToken stop)
    {
        PortAddress found = new PortFinder().Resolve(port);
        ProbeResult? unknown = null;
        double listen = found.IsSerial ? FirstListen : ReplyWait;
        foreach (Candidate attempt in Attempts(found))
        {
            string action = attempt.Listens ? "Listening" : $"Sending {ByteText.Show(attempt.Query)}";
            progress(found.IsSerial ? $"{action} at {attempt.Serial.Baud} baud {attempt.Serial.Format}" : action);
            byte[] heard = Exchange(attempt, attempt.Listens ? listen : ReplyWait, stop);
            listen = LaterListen;

            ProbeResult result = new(ByteText.Excerpt(heard), found.IsSerial ? attempt.Serial : null, Fitting(attempt, heard));
            if (result.Profiles.Count > 0 || (attempt.AsksIdentity && heard.Count(letter => letter == ',') == 3))
            {
                return result;
            }

            unknown ??= heard.Length > 0 ? result : null;
        }

        return unknown;
    }

    // What answers a query is judged only by the profiles that sent it; a stream may suit a profile that would have asked.
    private Profile[] Fitting(Candidate attempt, byte[] heard)
    {
        Profile[] fitting =
        [
            .. _candidates.Where(
                other => other.Query.SequenceEqual(attempt.Query) || (attempt.Listens && other.Profile.ProtocolName == "lines"))
                .Select(other => other.Profile)
                .Where(profile => ((IProbe)profile.Factory).Recognises(heard)),
        ];

        // Many formats also pass for plain numbers, which are therefore the last resort.
        return [.. fitting.Where(profile => fitting.Length == 1 || profile.Name != "arduino-lines")];
    }

    private IEnumerable<Candidate> Attempts(PortAddress found)
    {
        IEnumerable<Candidate> unusual =
            from candidate in _candidates
            where candidate.Profile.Name is "arduino-lines" or "keithley-2000"
            from other in OtherBauds
            select candidate with { Serial = candidate.Serial with { Baud = other } };
        return _candidates.Concat(unusual)
            .OrderBy(attempt => attempt.Rank)
            .Select(attempt => attempt with { Serial = attempt.Serial with { Baud = baud ?? attempt.Serial.Baud } })
            .Where(attempt => found.Kind != PortKind.UsbTmc || attempt.AsksIdentity)
            .DistinctBy(attempt => (Convert.ToHexString(attempt.Query), found.IsSerial ? attempt.Serial : null));
    }

    private byte[] Exchange(Candidate attempt, double seconds, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        Bus bus = new Buses(new PortFinder()).Join(new PortRequest(port, attempt.Serial) { Trace = trace }, stop);
        using Link link = Link.Over(bus, _clock, stop);
        link.Write(attempt.Query);
        byte[] heard = new byte[512];
        int length = 0;
        double deadline = _clock.Now + seconds;
        while (length < heard.Length && link.Read(heard.AsSpan(length), deadline) is > 0 and int count)
        {
            length += count;
            if (link.ReadsOnRequest)
            {
                break;
            }
        }

        return heard[..length];
    }

    private sealed record Candidate(Profile Profile, byte[] Query, SerialSettings Serial)
    {
        public bool Listens => Query.Length == 0;

        public bool AsksIdentity => Query is [(byte)'*', ..];

        // A query without an ending would spoil the next one in any other instrument.
        public int Rank => Query switch { [] => 0, [(byte)'*', .., (byte)'\n'] => 1, [(byte)'*', ..] => 3, _ => 2 };
    }
}
