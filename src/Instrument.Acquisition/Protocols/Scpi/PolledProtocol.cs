using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Polling;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Supervision;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>An instrument that answers one query with one line of readings.</summary>
internal sealed class PolledProtocol(YamlValue profile) : IProtocol
{
    public static readonly IReadOnlyCollection<string> Keys = ["query", "replyUnit", "watch", .. Dialect.Keys, .. LineFormat.Keys, .. Pacing.Keys];

    private readonly Dialect _dialect = new(profile);
    private readonly LineFormat _format = new(profile);
    private readonly Pacing _pacing = Pacing.Read(profile);
    private readonly string _query = profile.Required("query").Text();
    private readonly string? _replyUnit = profile["replyUnit"]?.Text();
    private readonly string? _watch = profile["watch"]?.Text();

    public byte[]? Greeting => _dialect.Greeting;

    public bool Recognises(ReadOnlySpan<byte> heard) => _dialect.Recognises(heard);

    public string? Objection(DeviceDefinition device) => Objections.ToGpibAddress(device);

    public void Run(Session session)
    {
        using RemoteControl control = new(session, _dialect);
        control.TakeOver();
        control.Start();
        byte[]? watched = _watch is not null && control.TryAsk(_watch) ? control.Conversation.Reply.ToArray() : null;
        new Poller(session, _pacing, new Meter(this, session, control, watched)).Run();
    }

    private sealed class Meter(PolledProtocol protocol, Session session, RemoteControl control, byte[]? watched) : IPolled
    {
        private readonly Conversation _conversation = control.Conversation;
        private readonly LineParser _parser = new(protocol._format);
        private readonly string _port = session.Device.Port;
        private double[] _scan = new double[session.Output.Channels?.Count ?? Math.Max(protocol._format.Groups.Count, session.Device.Profile.Channels.Count)];
        private string? _unit = protocol._replyUnit;

        public string? Identity => _conversation.Identity;

        public IReadOnlyList<DeviceChannel> Channels => [.. _scan.Select((_, index) =>
            new DeviceChannel(protocol._format.Groups.ElementAtOrDefault(index) ?? "", protocol._replyUnit is null ? _unit ?? "" : ""))];

        public ReadOnlySpan<double> Scan => _scan;

        public string Problem { get; private set; } = "";

        public GapCause? Poll()
        {
            Outcome outcome = _conversation.Ask(protocol._query);
            GapCause? failure = outcome == Outcome.Done ? Read() ?? CheckWatched() : outcome == Outcome.NoReply ? GapCause.NoReply : GapCause.Garbled;
            if (failure is not null)
            {
                Problem = failure switch
                {
                    GapCause.NoReply => session.Silence("No reading has come").Message,
                    GapCause.OtherUnit => $"{_port} was switched to another function ('{_conversation.ReplyText}'). It is being set up again.",
                    _ => $"{_port} answers '{_conversation.ReplyText}', which is no reading. {session.Advice()}",
                };
                _conversation.Synchronise();
                Problem += control.NextError() is { } error ? $" Its error queue says {error}." : "";
            }

            return failure;
        }

        private GapCause? Read()
        {
            LineKind kind = _parser.Parse(_conversation.Reply);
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
            return _parser.Unit.Length > 0 && _parser.Unit != (_unit ??= _parser.Unit) ? GapCause.OtherUnit : null;
        }

        // Asked after the reading, so that one taken after a change is never delivered.
        private GapCause? CheckWatched() => watched is null ? null
            : _conversation.Ask(protocol._watch!) != Outcome.Done ? GapCause.NoReply
            : _conversation.Reply.SequenceEqual(watched) ? null
            : GapCause.OtherUnit;
    }
}
