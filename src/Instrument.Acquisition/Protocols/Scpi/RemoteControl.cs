using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>Takes an instrument over and sets it up; disposing stops it and gives it back to its front panel.</summary>
internal sealed class RemoteControl : IDisposable
{
    private const string Clear = "\u0003";
    private const int LongestErrorQueue = 32;

    private readonly Session _session;
    private readonly Dialect _dialect;
    private readonly Link _link;
    private bool _hasErrorQueue;
    private bool _isKnown;

    public RemoteControl(Session session, Dialect dialect)
    {
        (_session, _dialect) = (session, dialect);
        _link = session.Device.Address is { } address ? session.ConnectGpib(address) : session.Connect();
        Conversation = new Conversation(session, _link, dialect);
    }

    public Conversation Conversation { get; }

    /// <summary>What the last reply has before its first comma, as a register or an error code has it.</summary>
    public int? LeadingNumber => Conversation.Reply is var reply
        && int.TryParse(reply[..(reply.IndexOf((byte)',') is >= 0 and int comma ? comma : reply.Length)], out int number) ? number : null;

    /// <summary>Makes sure that it is the right instrument, and puts it under remote control.</summary>
    public void TakeOver()
    {
        if (_dialect.Clears && _link.IsSerial)
        {
            _link.WriteLine(Clear, _dialect.Ending);
        }

        // Nothing that changes a setting is sent before the instrument is known to be the right one.
        _link.Settle(quiet: 0.1, longest: 1);
        if (_dialect.Identify.Length > 0)
        {
            Conversation.Synchronise();
        }

        _isKnown = true;
        foreach (Dialect.Requirement requirement in _dialect.Requirements)
        {
            if (TryAsk(requirement.Query) && !requirement.Reply.IsMatch(LineParser.Decode(Conversation.Reply)))
            {
                throw DeviceException.Refused($"{_session.Device.Port} answers {requirement.Query} with '{Conversation.ReplyText}'. {requirement.Advice}");
            }
        }

        Array.ForEach(_link.IsSerial ? _dialect.Remote : [], Command);
    }

    /// <summary>Whether this firmware answers a query with a number. Ask before <see cref="Start"/>, which clears the error that it may cause.</summary>
    public bool Knows(string query)
    {
        // Twice, so that one lost reply does not switch a check off for the whole connection.
        for (int tries = 0; tries < 2; tries++)
        {
            if (Conversation.AskBriefly(query) == Outcome.Done && LeadingNumber is not null)
            {
                return true;
            }

            Conversation.Synchronise();
        }

        return false;
    }

    /// <summary>Empties the error queue, and sends the profile's start commands.</summary>
    public void Start()
    {
        _hasErrorQueue = _dialect.Errors is not null && Knows(_dialect.Errors);
        for (int old = 0; old < LongestErrorQueue && NextError() is not null; old++)
        {
            // Asking removes the entry.
        }

        Array.ForEach(_dialect.Start, Command);
    }

    /// <summary>Asks something that not every firmware answers; false, and in step again, if this one does not.</summary>
    public bool TryAsk(string query)
    {
        bool answered = Conversation.Ask(query) == Outcome.Done;
        if (!answered)
        {
            Conversation.Synchronise();
        }

        return answered;
    }

    /// <summary>The oldest entry of the error queue, or null.</summary>
    public string? NextError()
    {
        _hasErrorQueue = _hasErrorQueue && TryAsk(_dialect.Errors!);
        if (!_hasErrorQueue)
        {
            return null;
        }

        return LeadingNumber is { } code
            ? code == 0 ? null : Conversation.ReplyText
            : throw new DeviceException(DeviceState.Faulty, $"{_session.Device.Port} answers {_dialect.Errors} with '{Conversation.ReplyText}'. {_session.Advice()}");
    }

    public void Dispose()
    {
        if (_isKnown)
        {
            _session.Leave([.. _dialect.Stop, .. _link.IsSerial ? _dialect.Local : []], _dialect.Ending);
        }
    }

    // Asking for errors after each command names the one at fault, and never overruns a small input buffer.
    private void Command(string command)
    {
        _session.Stop.ThrowIfCancellationRequested();
        Outcome outcome = command.EndsWith('?') ? Conversation.Ask(command) : Conversation.Send(command);
        if (outcome is Outcome.NoReply or Outcome.Garbled)
        {
            throw _session.Silence($"No proper answer to {command}");
        }

        if ((outcome == Outcome.Refused ? "an error prompt" : NextError()) is { } error)
        {
            throw DeviceException.Refused($"{_session.Device.Port} refuses '{command}' with {error}. Check the settings of the profile '{_session.Device.Profile.Name}'.");
        }
    }
}
