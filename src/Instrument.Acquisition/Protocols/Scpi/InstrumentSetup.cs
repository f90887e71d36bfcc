using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>Takes an instrument over and sets it up; closing the context stops it and gives it back to its front panel.</summary>
internal sealed class InstrumentSetup
{
    private const int MaxErrorQueue = 32;

    private readonly DeviceContext _context;
    private readonly Dialect _dialect;
    private readonly Link _link;
    private readonly IReadOnlyList<string> _safe;
    private bool _hasErrorQueue;

    public InstrumentSetup(DeviceContext context, Dialect dialect, IReadOnlyList<string>? safe = null)
    {
        _safe = safe ?? [];
        _context = context;
        _dialect = dialect;
        _link = ReleasingOnFailure(() => context.Device.Address is { } address ? context.ConnectGpib(address) : context.Connect());
        Client = new ScpiClient(context, _link, dialect);

        // A source that has answered before and is silent now may still hear.
        if (_safe.Count > 0 && context.Writer.Channels is not null)
        {
            context.SendOnClose(_safe, dialect.Ending, dialect.Pause);
        }
    }

    public ScpiClient Client { get; }

    /// <summary>What the last reply has before its first comma, as a register or an error code has it.</summary>
    public int? LeadingNumber => Client.Reply is var reply
        && int.TryParse(reply[..(reply.IndexOf((byte)',') is >= 0 and int comma ? comma : reply.Length)], out int number) ? number : null;

    /// <summary>Makes sure that it is the right instrument, and puts it under remote control.</summary>
    public void TakeOver()
    {
        if (_dialect.Clears)
        {
            using Bus.Turn turn = _link.TakeTurn();
            _link.Clear(_dialect.Ending);
        }

        // Nothing that changes a setting is sent before the instrument is known to be the right one.
        _link.Settle(quiet: 0.1, longest: 1);
        if (_dialect.Identify.Length > 0)
        {
            ReleasingOnFailure(() =>
            {
                Client.Synchronise();
                return true;
            });
        }

        _context.SendOnClose([.. _safe, .. _dialect.Stop, .. _link.IsByteStream ? _dialect.Local : []], _dialect.Ending, _dialect.Pause);
        foreach (Dialect.Requirement requirement in _dialect.Requirements)
        {
            if (TryAsk(requirement.Query) && !requirement.Reply.IsMatch(LineParser.Decode(Client.Reply)))
            {
                throw DeviceException.Refused(
                    $"{_context.Device.Port} answers {requirement.Query} with '{Client.ReplyText}'. {requirement.Advice}");
            }
        }

        Command(_link.IsByteStream ? _dialect.Remote : []);
        SendSafeCommands();
    }

    /// <summary>Each is sent whatever becomes of the others.</summary>
    public void SendSafeCommands()
    {
        foreach (string command in _safe)
        {
            _ = command.EndsWith('?') ? Client.Ask(command) : Client.Send(command);
        }
    }

    /// <summary>
    /// Whether this firmware answers a query with a number. Ask before <see cref="Start"/>, which clears the error that it may cause.
    /// </summary>
    public bool Knows(string query)
    {
        // Twice, so that one lost reply does not switch a check off for the whole connection.
        for (int tries = 0; tries < 2; tries++)
        {
            if (Client.AskBriefly(query) == Outcome.Done && LeadingNumber is not null)
            {
                return true;
            }

            Client.Synchronise();
        }

        return false;
    }

    /// <summary>Empties the error queue, and sends the profile's start commands.</summary>
    public void Start()
    {
        _hasErrorQueue = _dialect.Errors is not null && Knows(_dialect.Errors);
        for (int old = 0; old < MaxErrorQueue && NextError() is not null; old++)
        {
            // Asking removes the entry.
        }

        Command(_dialect.Start);
    }

    /// <summary>Sends commands, and throws at the first that is refused.</summary>
    public void Command(IEnumerable<string> commands)
    {
        foreach (string command in commands)
        {
            Command(command);
        }
    }

    /// <summary>Asks something that not every firmware answers; false, and in step again, if this one does not.</summary>
    public bool TryAsk(string query)
    {
        bool answered = Client.Ask(query) == Outcome.Done;
        if (!answered)
        {
            Client.Synchronise();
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
            ? code == 0 ? null : Client.ReplyText
            : throw new DeviceException(
                DeviceState.Faulty, $"{_context.Device.Port} answers {_dialect.Errors} with '{Client.ReplyText}'. {_context.Advice()}");
    }

    // Keithley's LAN instruments take no new connection while they hold a dead one, as after the host's power cut.
    private T ReleasingOnFailure<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DeviceException error) when (error.Change.State != DeviceState.Faulty && _dialect.ReleasePort is { } number
            && _context.Device.Port.Kind == PortKind.Tcp)
        {
            TcpTransport.Knock(_context.Device.Port with { Number = number }, _context.Stop);
            throw;
        }
    }

    // Asking for errors after each command names the one at fault, and never overruns a small input buffer.
    private void Command(string command)
    {
        _context.Stop.ThrowIfCancellationRequested();
        Outcome outcome = command.EndsWith('?') ? Client.Ask(command) : Client.Send(command);
        if (outcome is Outcome.NoReply or Outcome.Garbled)
        {
            throw _context.Silence($"No proper answer to {command}");
        }

        if ((outcome == Outcome.Refused ? "an error prompt" : NextError()) is { } error)
        {
            throw DeviceException.Refused(
                $"{_context.Device.Port} refuses '{command}' with {error}. "
                    + $"Check the settings of the profile '{_context.Device.ProfileName}'.");
        }
    }
}
