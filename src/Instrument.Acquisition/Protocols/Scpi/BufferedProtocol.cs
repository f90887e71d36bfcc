using System.Buffers;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>A meter or scanner that measures by its own clock into its memory, which is emptied a few times a second.</summary>
internal sealed class BufferedProtocol(YamlValue profile) : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys =
        ["query", "status", "overflowBit", "tooFastBit", "scan", "replyUnit", .. Dialect.Keys, .. NumberFormat.Keys];

    private const double Pause = 0.1;

    // A reply this long suggests that more is waiting.
    private const int FullReply = 2000;
    private const int MaxFetchesInBurst = 16;

    private readonly Dialect _dialect = new(profile);
    private readonly NumberFormat _numbers = new(profile);
    private readonly string _query = profile.Required("query").Text();
    private readonly string? _status = profile["status"]?.Text();
    private readonly int _overflow = profile["status"] is null ? 0 : 1 << profile.Required("overflowBit").Integer(0, 15);
    private readonly int _tooFast = (1 << profile["tooFastBit"]?.Integer(0, 15)) ?? 0;
    private readonly int[] _scan = profile["scan"] is { } list ? ScanList.Read(list) : [];
    private readonly string _replyUnit = profile["replyUnit"]?.Text() ?? "";

    public byte[]? ProbeQuery => _dialect.ProbeQuery;

    public bool Recognises(ReadOnlySpan<byte> heard) => _dialect.Recognises(heard);

    public string? Validate(DeviceSettings device) => DeviceChecks.GpibAddress(device) ?? DeviceChecks.NoPolling(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        InstrumentSetup setup = new(context, _dialect);
        setup.TakeOver();
        string? status = KnownStatusQuery(context, setup);
        setup.Start();
        DeviceChannel[] channels = _scan.Length == 0
            ? ChannelNames.Unnamed(1)
            : [.. _scan.Select(number => new DeviceChannel($"ch{number}", ""))];
        context.Writer.VerifiesNominalInterval = true;
        context.Writer.Describe(setup.Client.Identity, channels, context.Device.Interval);
        return new Connection(this, context, setup, status);
    }

    private string? KnownStatusQuery(DeviceContext context, InstrumentSetup setup)
    {
        if (_status is null || setup.Knows(_status))
        {
            return _status;
        }

        context.Warn($"The instrument does not answer {_status}, so an overflow of its memory cannot be detected that way. "
            + (_scan.Length > 0
                ? "Lost sweeps still show in its time stamps."
                : "Readings that it overwrites would be missing without a gap."));
        return null;
    }

    /// <summary>True if the memory is known not to have overflowed.</summary>
    private bool CheckStatus(DeviceContext context, InstrumentSetup setup, string query)
    {
        if (setup.Client.Ask(query) != Outcome.Done || setup.LeadingNumber is not { } bits)
        {
            setup.Client.Synchronise();
            return false;
        }

        context.Writer.IntervalMeter.PolledTooFast |= (bits & _tooFast) != 0;

        // A full memory goes on overwriting while it is read, so nothing in it can be placed in time.
        return (bits & _overflow) == 0 ? true : throw new DeviceException(
            DeviceState.Faulty,
            $"The memory of {context.Device.Port} overflowed. It is being started again; if this recurs, lower the rate.")
        {
            Cause = GapCause.Overflow,
        };
    }

    private sealed class Connection(BufferedProtocol protocol, DeviceContext context, InstrumentSetup setup, string? status)
        : IDeviceConnection
    {
        private readonly MemoryDecoder _decoder = new(context.Writer, protocol._numbers, protocol._scan, protocol._replyUnit);
        private readonly ArrayBufferWriter<byte> _reply = new();
        private readonly string? _identity = setup.Client.Identity;
        private double _lastReading = context.Clock.Now;
        private double _due;

        public void Read()
        {
            if (!context.WaitUntil(_due))
            {
                return;
            }

            long before = context.Writer.Received;
            bool hasMore = true;
            for (int fetches = 0; hasMore && fetches < MaxFetchesInBurst && setup.Client.Identity == _identity; fetches++)
            {
                hasMore = HasNotOverflowed() && Fetch();
            }

            double now = context.Clock.Now;
            _due = hasMore ? now : now + Pause;
            _lastReading = context.Writer.Received > before ? now : _lastReading;
            if (setup.Client.Identity != _identity)
            {
                throw new DeviceException(
                    DeviceState.Disconnected, $"Another instrument answers on {context.Device.Port}. It is being set up.");
            }

            if (now - _lastReading >= context.Device.Timeout + (2 * (context.Device.Interval ?? 0)))
            {
                throw Stalled();
            }
        }

        // The context sends the stop commands.
        public void Dispose()
        {
        }

        private bool HasNotOverflowed() => status is null || protocol.CheckStatus(context, setup, status);

        /// <summary>True if more readings seem to be waiting.</summary>
        private bool Fetch()
        {
            // What the reply holds was measured before it was asked for, however late it comes.
            _decoder.AskedAt = context.Clock.Now;
            Outcome outcome = setup.Client.Ask(protocol._query);
            _reply.ResetWrittenCount();
            _reply.Write(setup.Client.Reply);

            // The memory can also overflow between the two queries, if this computer stalls there.
            if (outcome == Outcome.Done && HasNotOverflowed() && _decoder.Decode(_reply.WrittenSpan))
            {
                return _reply.WrittenCount > FullReply;
            }

            // Fetching erases, so whatever that reply held is gone.
            _decoder.Interrupt(outcome == Outcome.NoReply ? GapCause.NoReply : GapCause.Garbled);
            setup.Client.Synchronise();
            return false;
        }

        private DeviceException Stalled()
        {
            string port = context.Device.Port.Text;
            string queued = setup.NextError() is { } error ? $" ({error})" : "";
            return _decoder.Unreadable is { } reply
                ? new(DeviceState.Faulty,
                    $"{port} answers {protocol._query} with '{reply}', which is no list of readings{queued}. {context.Advice()}")
                : new(DeviceState.Silent, $"{port} has stopped giving readings{queued}. It is being set up again.");
        }
    }
}
