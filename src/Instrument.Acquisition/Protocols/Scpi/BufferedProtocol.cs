using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Supervision;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>A meter or scanner that measures by its own clock into its memory, which is emptied a few times a second.</summary>
internal sealed class BufferedProtocol(YamlValue profile) : IProtocol
{
    public static readonly IReadOnlyCollection<string> Keys =
        ["query", "status", "overflowBit", "tooFastBit", "scan", "replyUnit", .. Dialect.Keys, .. NumberFormat.Keys];

    private const double Pause = 0.1;

    // A reply this long suggests that more is waiting.
    private const int FullReply = 2000;

    private readonly Dialect _dialect = new(profile);
    private readonly NumberFormat _numbers = new(profile);
    private readonly string _query = profile.Required("query").Text();
    private readonly string? _status = profile["status"]?.Text();
    private readonly int _overflow = profile["status"] is null ? 0 : 1 << profile.Required("overflowBit").Integer(0, 15);
    private readonly int _tooFast = (1 << profile["tooFastBit"]?.Integer(0, 15)) ?? 0;
    private readonly int[] _scan = profile["scan"] is { } list ? ScanList.Read(list) : [];
    private readonly string _replyUnit = profile["replyUnit"]?.Text() ?? "";

    public byte[]? Greeting => _dialect.Greeting;

    public bool Recognises(ReadOnlySpan<byte> heard) => _dialect.Recognises(heard);

    public string? Objection(DeviceDefinition device) => Objections.ToGpibAddress(device) ?? Objections.ToPolling(device);

    public void Run(Session session)
    {
        using RemoteControl control = new(session, _dialect);
        control.TakeOver();
        string? status = KnownStatusQuery(session, control);
        control.Start();
        SampleWriter output = session.Output;
        DeviceChannel[] channels = _scan.Length == 0 ? ChannelNames.Unnamed(1) : [.. _scan.Select(number => new DeviceChannel($"ch{number}", ""))];
        output.Describe(control.Conversation.Identity, channels, session.Device.Interval);
        output.DoubtsNominalInterval = true;
        MemoryDecoder decoder = new(output, _numbers, _scan, _replyUnit);
        double patience = session.Device.Timeout + (2 * (session.Device.Interval ?? 0));
        for (double lastReading = session.Clock.Now; session.Clock.Now - lastReading < patience;)
        {
            long before = output.Received;
            bool hasMore = (status is null || CheckStatus(session, control, status)) && Fetch(control.Conversation, decoder);
            output.Flush();
            lastReading = output.Received > before ? session.Clock.Now : lastReading;
            session.Clock.SleepUntil(session.Clock.Now + (hasMore ? 0 : Pause), session.Stop);
        }

        string queued = control.NextError() is { } error ? $" ({error})" : "";
        throw decoder.Unreadable is { } reply
            ? new DeviceException(DeviceState.Faulty, $"{session.Device.Port} answers {_query} with '{reply}', which is no list of readings{queued}. {session.Advice()}")
            : new DeviceException(DeviceState.Silent, $"{session.Device.Port} has stopped giving readings{queued}. It is being set up again.");
    }

    private string? KnownStatusQuery(Session session, RemoteControl control)
    {
        if (_status is null || control.Knows(_status))
        {
            return _status;
        }

        session.Warn($"The instrument does not answer {_status}, so an overflow of its memory cannot be detected that way. "
            + (_scan.Length > 0 ? "Lost sweeps still show in its time stamps." : "Readings that it overwrites would be missing without a gap."));
        return null;
    }

    /// <summary>True if more readings seem to be waiting.</summary>
    private bool Fetch(Conversation conversation, MemoryDecoder decoder)
    {
        Outcome outcome = conversation.Ask(_query);
        if (outcome == Outcome.Done && decoder.Decode(conversation.Reply))
        {
            return conversation.Reply.Length > FullReply;
        }

        // Fetching erases, so whatever that reply held is gone.
        decoder.Interrupt(outcome == Outcome.NoReply ? GapCause.NoReply : GapCause.Garbled);
        conversation.Synchronise();
        return false;
    }

    /// <summary>True if the memory is known not to have overflowed.</summary>
    private bool CheckStatus(Session session, RemoteControl control, string query)
    {
        if (control.Conversation.Ask(query) != Outcome.Done || control.LeadingNumber is not { } bits)
        {
            control.Conversation.Synchronise();
            return false;
        }

        session.Output.IntervalMeter.PolledTooFast |= (bits & _tooFast) != 0;

        // A full memory goes on overwriting while it is read, so nothing in it can be placed in time.
        return (bits & _overflow) == 0 ? true : throw new DeviceException(
            DeviceState.Faulty, $"The memory of {session.Device.Port} overflowed. It is being started again; if this recurs, lower the rate.")
        {
            Cause = GapCause.Overflow,
        };
    }
}
