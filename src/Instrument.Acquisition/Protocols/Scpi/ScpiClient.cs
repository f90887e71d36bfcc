using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>
/// Commands and their replies, one at a time. An instrument answers in order, so after any doubt it is asked for its name,
/// and everything before the name is thrown away: a late reply is never taken for the answer to a later query.
/// </summary>
internal sealed class ScpiClient(DeviceContext context, Link link, Dialect dialect)
{
    private const double EndOfBurst = 0.05;

    private readonly LineSplitter _lines = new();
    private readonly byte[] _received = new byte[LineSplitter.MaxAppend];
    private readonly byte[] _reply = new byte[LineSplitter.MaxLine];
    private int _replyLength;
    private byte[] _identity = [];
    private double _identityTook;
    private double _nextCommand;
    private bool _lacksPrompts;

    public string? Identity { get; private set; }

    /// <summary>The last reply, valid until the next command.</summary>
    public ReadOnlySpan<byte> Reply => _reply.AsSpan(0, _replyLength);

    public string ReplyText => ByteText.Excerpt(Reply);

    private bool HasPrompts => dialect.Prompts.Length > 0 && link.IsByteStream && !_lacksPrompts;

    private double Deadline => context.Clock.Now + context.ReplyTimeout;

    public Outcome Send(string command) => Exchange(command, expectsReply: false, context.Device.Timeout);

    /// <summary>An empty query only listens, for a GPIB instrument that talks whenever it is addressed.</summary>
    public Outcome Ask(string query) => Exchange(query, expectsReply: true, context.ReplyTimeout);

    /// <summary>Asks an idle instrument what it answers as quickly as its name or never, so the whole timeout need not pass.</summary>
    public Outcome AskBriefly(string query) =>
        Exchange(query, expectsReply: true,
            link.ReadsOnRequest ? context.Device.Timeout : Math.Min(context.Device.Timeout, 1 + (4 * _identityTook)));

    /// <summary>Returns when no earlier reply can still come; throws if the instrument does not answer.</summary>
    public void Synchronise()
    {
        using Bus.Turn turn = link.TakeTurn();
        Realign();
    }

    private Outcome Exchange(string command, bool expectsReply, double timeout)
    {
        using Bus.Turn turn = link.TakeTurn();
        if (HasUnaskedBytes())
        {
            Realign();
        }

        _replyLength = 0;
        if (command.Length > 0)
        {
            Write(command);
        }

        double deadline = context.Clock.Now + timeout;
        return HasPrompts ? ReadToPrompt(command, expectsReply, deadline) : expectsReply ? ReadReply(command, deadline) : Outcome.Done;
    }

    private void Write(string command)
    {
        context.Clock.SleepUntil(_nextCommand, CancellationToken.None);
        link.WriteLine(command, dialect.Ending);
        _nextCommand = context.Clock.Now + dialect.Pause;
    }

    // An instrument that takes commands without an ending gives its replies none, and they may hold any byte.
    private bool NextBurst(double deadline, out ReadOnlySpan<byte> burst)
    {
        int length = 0;
        while (length < 256
            && link.Read(_received.AsSpan(length, 256), length == 0 ? deadline : context.Clock.Now + EndOfBurst) is > 0 and int count)
        {
            length += count;
        }

        burst = _received.AsSpan(0, length);
        return length > 0;
    }

    private bool HasUnaskedBytes()
    {
        if (_lines.TryTake(out _))
        {
            return true;
        }

        _lines.Append(_received.AsSpan(0, link.ReadsOnRequest ? 0 : link.Read(_received, 0)));
        return _lines.TryTake(out _) || _lines.HasPartialLine;
    }

    private Outcome ReadReply(string query, double deadline)
    {
        while (NextLine(deadline, out ReadOnlySpan<byte> line))
        {
            // The name comes twice when an earlier request for it was answered late.
            if (!line.SequenceEqual(_identity) && !Ascii.Equals(line, query) && !IsIgnored(line))
            {
                Keep(line);
                return Outcome.Done;
            }
        }

        return Outcome.NoReply;
    }

    private Outcome ReadToPrompt(string command, bool expectsReply, double deadline)
    {
        int replies = 0;
        while (NextLine(deadline, out ReadOnlySpan<byte> line))
        {
            if (Prompt(line) is >= 0 and int prompt)
            {
                bool isLateName = replies > 0 && Reply.SequenceEqual(_identity);
                return prompt > 0 ? Outcome.Refused : replies == (expectsReply ? 1 : 0) && !isLateName ? Outcome.Done : Outcome.Garbled;
            }

            if (!Ascii.Equals(line, command))
            {
                Keep(line);
                replies++;
            }
        }

        return Outcome.NoReply;
    }

    private void Realign()
    {
        _lines.Clear();
        if (dialect.Identify.Length == 0)
        {
            // Without a marker, only waiting can let a late reply pass. A GPIB adapter is a marker in itself.
            link.Settle(context.Device.Timeout, 3 * context.Device.Timeout);
            return;
        }

        // A meter with prompts ignores what it is sent while busy, so it gets a second chance.
        string? unexpected = null;
        if (!AwaitIdentity(ref unexpected) && !(HasPrompts && AwaitIdentity(ref unexpected)))
        {
            throw NotIdentified(unexpected);
        }
    }

    private DeviceException NotIdentified(string? reply)
    {
        DeviceSettings device = context.Device;
        if (reply is null)
        {
            return context.Silence($"Nothing answers {dialect.Identify}");
        }

        bool isName = reply.Count(letter => letter == ',') >= 3 && char.IsAsciiLetter(reply[0]);
        return isName
            ? DeviceException.Refused(
                $"{device.Port} is '{reply}', which the profile '{device.ProfileName}' does not fit. 'instrument probe' suggests one.")
            : new DeviceException(DeviceState.Faulty, $"{device.Port} answers {dialect.Identify} with '{reply}'. {context.Advice()}");
    }

    private bool AwaitIdentity(ref string? unexpected)
    {
        Write(dialect.Identify);
        double asked = context.Clock.Now;
        for (double deadline = Deadline; NextLine(deadline, out ReadOnlySpan<byte> line);)
        {
            if (IsIgnored(line) || Ascii.Equals(line, dialect.Identify))
            {
                continue;
            }

            if (IsIdentity(line))
            {
                bool isFirst = _identity.Length == 0;
                _identity = line.ToArray();
                _identityTook = context.Clock.Now - asked;
                Identity = ByteText.Show(line);
                return !HasPrompts || AwaitPrompt(isFirst);
            }

            unexpected = ByteText.Excerpt(line);
        }

        return false;
    }

    // Some firmware sends prompts only while its echo is on, which the first answer shows.
    private bool AwaitPrompt(bool isFirst)
    {
        if (NextLine(isFirst ? Math.Min(Deadline, context.Clock.Now + 1) : Deadline, out ReadOnlySpan<byte> line))
        {
            return Prompt(line) == 0;
        }

        _lacksPrompts = isFirst;
        return isFirst;
    }

    private bool IsIgnored(ReadOnlySpan<byte> line) => Prompt(line) >= 0 || dialect.Ignored?.IsMatch(LineParser.Decode(line)) == true;

    private bool IsIdentity(ReadOnlySpan<byte> line) => dialect.Identity?.IsMatch(LineParser.Decode(line))
        ?? (_identity.Length > 0 ? line.SequenceEqual(_identity) : char.IsAsciiLetter((char)line[0]));

    private int Prompt(ReadOnlySpan<byte> line)
    {
        int index = dialect.Prompts.Length - 1;
        while (index >= 0 && !line.SequenceEqual(dialect.Prompts[index]))
        {
            index--;
        }

        return index;
    }

    private void Keep(ReadOnlySpan<byte> line)
    {
        line.CopyTo(_reply);
        _replyLength = line.Length;
    }

    private bool NextLine(double deadline, out ReadOnlySpan<byte> line)
    {
        if (dialect.Ending.Length == 0 && link.IsByteStream)
        {
            return NextBurst(deadline, out line);
        }

        // A long reply on a slow line gets the time that its bytes take, but endless chatter does not.
        for (int bytes = 0; !_lines.TryTake(out line);)
        {
            double extended = deadline + (Math.Min(bytes, LineSplitter.MaxLine) * context.Device.Serial.CharacterTime());
            int count = context.Clock.Now > extended + context.Device.Timeout ? 0 : link.Read(_received, Math.Min(extended, Deadline));
            if (count == 0)
            {
                return false;
            }

            context.Answered();
            _lines.Append(_received.AsSpan(0, count));
            bytes += count;
        }

        return true;
    }
}

internal enum Outcome
{
    Done,
    NoReply,
    Garbled,
    Refused,
}
