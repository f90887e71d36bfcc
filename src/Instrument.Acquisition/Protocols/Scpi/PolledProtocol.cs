using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>An instrument that answers one query with one line of readings.</summary>
internal sealed class PolledProtocol(YamlValue profile) : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys = ["query", "replyUnit", "watch", .. Dialect.Keys, .. LineFormat.Keys,
        .. Pacing.Keys];

    private readonly Dialect _dialect = new(profile);
    private readonly LineFormat _format = new(profile);
    private readonly Pacing _pacing = Pacing.Read(profile);
    private readonly string _query = profile.Required("query").Text();
    private readonly string? _replyUnit = profile["replyUnit"]?.Text();
    private readonly string? _watch = profile["watch"]?.Text();

    public byte[]? ProbeQuery => _dialect.ProbeQuery;

    public bool Recognises(ReadOnlySpan<byte> heard) => _dialect.Recognises(heard);

    public string? Validate(DeviceSettings device) => DeviceChecks.GpibAddress(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        InstrumentSetup setup = new(context, _dialect);
        setup.TakeOver();
        setup.Start();
        return Poll(context, setup);
    }

    /// <summary>Polls an instrument that has been set up.</summary>
    public IDeviceConnection Poll(DeviceContext context, InstrumentSetup setup)
    {
        byte[]? watched = _watch is not null && setup.TryAsk(_watch) ? setup.Client.Reply.ToArray() : null;
        return new Poller(context, _pacing, new Meter(this, context, setup, watched));
    }

    private sealed class Meter(PolledProtocol protocol, DeviceContext context, InstrumentSetup setup, byte[]? watched) : IPolled
    {
        private readonly ScpiClient _client = setup.Client;
        private readonly LineParser _parser = new(protocol._format);
        private readonly string _port = context.Device.Port.Text;
        private double[] _scan = new double[context.Writer.Channels?.Count
            ?? Math.Max(protocol._format.Groups.Count, context.Device.Channels.Count)];
        private string? _unit = protocol._replyUnit;

        public string? Identity => _client.Identity;

        public IReadOnlyList<DeviceChannel> Channels => [.. _scan.Select((_, index) =>
            new DeviceChannel(protocol._format.Groups.ElementAtOrDefault(index) ?? "", protocol._replyUnit is null ? _unit ?? "" : ""))];

        public ReadOnlySpan<double> Scan => _scan;

        public string Problem { get; private set; } = "";

        public GapCause? Poll()
        {
            Outcome outcome = _client.Ask(protocol._query);
            GapCause? failure = outcome switch
            {
                Outcome.Done => Read() ?? CheckWatched(),
                Outcome.NoReply => GapCause.NoReply,
                _ => GapCause.Garbled,
            };
            if (failure is not null)
            {
                Problem = failure switch
                {
                    GapCause.NoReply => context.Silence("No reading has come").Message,
                    GapCause.OtherUnit => $"{_port} was switched to another function ('{_client.ReplyText}'). It is being set up again.",
                    _ => $"{_port} answers '{_client.ReplyText}', which is no reading. {context.Advice()}",
                };
                string? identity = _client.Identity;
                _client.Synchronise();
                if (_client.Identity != identity)
                {
                    throw new DeviceException(DeviceState.Disconnected, $"Another instrument answers on {_port}. It is being set up.");
                }

                Problem += setup.NextError() is { } error ? $" Its error queue says {error}." : "";
            }

            return failure;
        }

        private GapCause? Read()
        {
            LineKind kind = _parser.Parse(_client.Reply);
            if (_scan.Length == 0 && kind != LineKind.Garbled)
            {
                _scan = new double[Math.Max(1, _parser.Values.Length)];
            }

            if (kind is LineKind.Overload or LineKind.Invalid)
            {
                _scan.AsSpan().Fill(kind == LineKind.Overload ? double.PositiveInfinity : double.NaN);
                return null;
            }

            if (kind == LineKind.Garbled || _parser.Values.Length != _scan.Length)
            {
                return GapCause.Garbled;
            }

            _parser.Values.CopyTo(_scan);
            return _parser.Unit.Length > 0 && Singular(_parser.Unit) != Singular(_unit ??= _parser.Unit) ? GapCause.OtherUnit : null;
        }

        // Fluke's manuals give both spellings.
        private static string Singular(string unit) => unit == "OHMS" ? "OHM" : unit;

        // Asked after the reading, so that one taken after a change is never delivered.
        private GapCause? CheckWatched()
        {
            if (watched is null)
            {
                return null;
            }

            if (_client.Ask(protocol._watch!) != Outcome.Done)
            {
                return GapCause.NoReply;
            }

            return _client.Reply.SequenceEqual(watched) ? null : GapCause.OtherUnit;
        }
    }
}
