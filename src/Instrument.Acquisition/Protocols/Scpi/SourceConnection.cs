using System.Globalization;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Core;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>One connected source. While idle it is asked now and then, so that a lost link shows.</summary>
internal sealed class SourceConnection(SourceProtocol protocol, DeviceContext context, InstrumentSetup setup, IDeviceConnection? meter)
    : ISourceConnection
{
    private const double IdleSeconds = 2;

    // However few digits a reply has, it may differ from the set point by no more than this part of the output's span.
    private const double MaxRounding = 1e-3;

    private readonly ScpiClient _client = setup.Client;
    private readonly string? _identity = setup.Client.Identity;
    private readonly string _port = context.Device.Port.Text;

    public void Begin()
    {
        if (IsEnabled() == true)
        {
            throw DeviceException.Refused(
                $"The output of {_port} is on although it was sent the safe commands. It MAY BE LIVE: switch it off by hand.");
        }

        if (meter is null)
        {
            context.Output.Describe(_identity, [], null);
            context.Output.Report(new StateChange(DeviceState.Running, $"Connected to {_port}."));
        }
    }

    public void Read()
    {
        if (meter is not null)
        {
            meter.Read();
        }
        else if (context.WaitUntil(context.Clock.Now + IdleSeconds))
        {
            RequireAnswer();
        }
    }

    public double? Apply(SourceOutput output, double value)
    {
        setup.Command(output.CommandsFor(value));
        return ReadBack(output, value);
    }

    public void Enable()
    {
        setup.Command(protocol.Source.EnableCommands);
        RequireAnswer();
    }

    public void MakeSafe()
    {
        setup.SendSafeCommands();
        RequireAnswer();
    }

    public bool? IsEnabled()
    {
        if (protocol.State is not { } state)
        {
            return null;
        }

        string reply = Ask(state.Query);
        bool isEnabled = state.Enabled.IsMatch(reply);
        return isEnabled != state.Disabled.IsMatch(reply) ? isEnabled : throw Unexpected(state.Query, "which is neither on nor off");
    }

    public void Verify(SourceOutput output, double value)
    {
        ReadBack(output, value);
        foreach (Dialect.Requirement condition in protocol.Conditions)
        {
            if (!condition.Reply.IsMatch(Ask(condition.Query)))
            {
                throw new DeviceException(
                    DeviceState.Faulty, $"{_port} answers {condition.Query} with '{_client.ReplyText}'. {condition.Advice}");
            }
        }
    }

    public void Dispose() => meter?.Dispose();

    private static double LastDigit(string number)
    {
        string[] parts = number.Split('e', 'E');
        int decimals = parts[0].IndexOf('.', StringComparison.Ordinal) is >= 0 and int point ? parts[0].Length - point - 1 : 0;
        return Math.Pow(10, (parts.Length > 1 ? double.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals);
    }

    private double? ReadBack(SourceOutput output, double value)
    {
        if (!protocol.ReadBacks.TryGetValue(output.Name, out SourceProtocol.ReadBack? readBack))
        {
            RequireAnswer();
            return null;
        }

        string reply = Ask(readBack.Query);
        string number = (readBack.Reply?.Match(reply).Groups["value"].Value ?? reply).Trim();
        double step = Number.TryParse(number, out double found)
            ? Math.Min(LastDigit(number), MaxRounding * (output.Max - output.Min))
            : double.NaN;
        double tolerance = Math.Max(readBack.Resolution, step) + (1e-7 * Math.Abs(value));
        return Math.Abs(found - value) < tolerance
            ? found
            : throw Unexpected(readBack.Query, FormattableString.Invariant($"although it was set to {value} {output.Unit}").TrimEnd());
    }

    private void RequireAnswer()
    {
        if (protocol.Dialect.Identify.Length > 0)
        {
            _client.Synchronise();
            RequireSameInstrument();
        }
        else if (IsEnabled() is null && protocol.ReadBacks.Values.FirstOrDefault() is { } readBack)
        {
            Ask(readBack.Query);
        }
    }

    private void RequireSameInstrument()
    {
        if (_client.Identity != _identity)
        {
            throw new DeviceException(DeviceState.Disconnected, $"Another instrument answers on {_port}. It is being set up.");
        }
    }

    private string Ask(string query)
    {
        Outcome outcome = _client.Ask(query);
        RequireSameInstrument();
        return outcome == Outcome.Done ? LineParser.Decode(_client.Reply) : throw context.Silence($"No proper answer to {query}");
    }

    private DeviceException Unexpected(string query, string why) =>
        new(DeviceState.Faulty, $"{_port} answers {query} with '{_client.ReplyText}', {why}.");
}
