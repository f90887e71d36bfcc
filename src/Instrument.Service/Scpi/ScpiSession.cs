using System.Globalization;
using Instrument.Core;
using Instrument.Service.Channels;
using Instrument.Service.Measuring;
using Instrument.Service.Stands;
using Instrument.Statistics;

namespace Instrument.Service.Scpi;

/// <summary>One client's commands and error queue. Nothing a client sends goes on to a device.</summary>
internal sealed class ScpiSession(Stand stand)
{
    private const int MostErrors = 20;

    private static readonly (string Keyword, Func<Analysis, string> Read)[] Quantities =
    [
        ("", Headline),
        (":MEAN", result => ScpiSyntax.Number(result.Mean)),
        (":UNCertainty", result => ScpiSyntax.Number(Alarms.Limits.UncertaintyInForce(result))),
        (":UNCertainty:A", result => ScpiSyntax.Number(result.Interval?.HalfWidth)),
        (":UNCertainty:TYPE", result => result is Results.BudgetedAnalysis { Budget: not null } ? "COMBINED" : "A"),
        (":NEFFective", result => ScpiSyntax.Number(result.NEff)),
        (":COUNt", result => result.N.ToString(CultureInfo.InvariantCulture)),
    ];

    private readonly List<string> _errors = [];

    /// <summary>The reply to a line, if it held a query that could be answered. A line of null is one that was too long.</summary>
    public async Task<string?> Execute(string? line, CancellationToken cancel)
    {
        List<string> replies = [];
        string path = "";
        try
        {
            foreach (string command in ScpiSyntax.Split(line ?? throw new ScpiError(-363, "Input buffer overrun"), ';').Where(command => command.Length > 0))
            {
                string[] parts = command.Split([' ', '\t'], 2);

                // After a semicolon a header goes on from the last one's branch, unless it begins at the root.
                string header = parts[0] is [':' or '*', ..] ? parts[0] : path + parts[0];
                path = header is ['*', ..] ? path : header[..(header.LastIndexOf(':') + 1)];
                if (await Execute(header, ScpiSyntax.Split(parts.ElementAtOrDefault(1) ?? "", ','), cancel) is { } reply)
                {
                    replies.Add(reply);
                }
            }
        }
        catch (ScpiError error)
        {
            Queue(error);
        }

        return replies.Count == 0 ? null : string.Join(';', replies);
    }

    private static string Headline(Analysis result) =>
        string.Join(',', new[] { result.Mean, Alarms.Limits.UncertaintyInForce(result), result.NEff }.Select(ScpiSyntax.Number));

    private static double Positive(string text) =>
        Number.TryParse(text, out double value) && value > 0 ? value : throw new ScpiError(-222, "Data out of range;expected a number above zero");

    private async Task<string?> Execute(string header, List<string> parameters, CancellationToken cancel)
    {
        bool Is(string pattern) => ScpiSyntax.Matches(header, pattern);
        foreach ((string keyword, Func<Analysis, string> read) in Quantities)
        {
            if (Is($"FETCh{keyword}?") || Is($"FETCh:RUN{keyword}?"))
            {
                LiveResult result = ChannelOf(parameters).Result;
                return read(result.IsStale ? Stale() : Is($"FETCh{keyword}?") ? result : result.Run);
            }
        }

        if (Is("CHANnel:RESet"))
        {
            stand.Reset(ChannelOf(parameters));
            return null;
        }

        // Each command is finished before the next begins, so there is nothing to wait for.
        if (Is("*WAI"))
        {
            return null;
        }

        // Drivers send *RST as they connect. It must not throw away a month's run, so it clears only this session.
        if (Is("*CLS") || Is("*RST"))
        {
            _errors.Clear();
            return null;
        }

        return Is("*IDN?") ? $"Instrument,Virtual instrument,{string.Concat(stand.Definition.Details.Name.Select(letter => letter is ',' or ';' or > '~' ? '_' : letter))},{Stand.Version}"
            : Is("*OPC?") ? "1"
            : Is("*STB?") ? (_errors.Count > 0 ? "4" : "0")
            : Is("SYSTem:ERRor?") || Is("SYSTem:ERRor:NEXT?") ? NextError()
            : Is("CHANnel:CATalog?") ? string.Join(',', stand.Channels.Select(channel => ScpiSyntax.Quote(channel.Name)))
            : Is("FETCh:FLAGs?") ? ScpiSyntax.Quote(string.Join(' ', ChannelOf(parameters).Result.Flags.Select(flag => flag.Code)))
            : Is("FETCh:CONFormity?") ? ChannelOf(parameters).Result.Conformity?.Verdict.ToUpperInvariant() ?? "NONE"
            : Is("MEASure?") ? await Measure(parameters, cancel)
            : throw new ScpiError(-113, "Undefined header");
    }

    private async Task<string> Measure(List<string> parameters, CancellationToken cancel)
    {
        (LiveChannel channel, Goal goal) = parameters switch
        {
            [string name, string seconds] => (ChannelOf([name]), new Goal { Duration = Positive(seconds) }),
            [string name, string seconds, string target] => (ChannelOf([name]), new Goal { Max = Positive(seconds), UntilU = Positive(target) }),
            _ => throw new ScpiError(-109, "Missing parameter;expected CHANNEL,SECONDS[,U]"),
        };
        try
        {
            MeasuredResult result = await stand.Measurements.Take(channel, goal, cancel) ?? throw new ScpiError(-213, "Init ignored;too many measurements at once");
            if (result.Shortfall is { } why)
            {
                Queue(new ScpiError(-231, $"Data questionable;{why}"));
            }

            return Headline(result.Flags.Any(flag => flag.Code == "stale") ? Stale() : result);
        }
        catch (InputException error)
        {
            throw new ScpiError(-222, $"Data out of range;{error.Message}");
        }
    }

    /// <summary>A client sees no flags, so an old number must not reach it as if it were new.</summary>
    private Analysis Stale()
    {
        Queue(new ScpiError(-230, "Data corrupt or stale"));
        return new Analysis();
    }

    private LiveChannel ChannelOf(List<string> parameters)
    {
        IReadOnlyList<LiveChannel> channels = stand.Channels;
        return parameters switch
        {
            [] when channels.Count == 1 => channels[0],
            [] => throw new ScpiError(-109, "Missing parameter;name a channel"),
            [['(', '@', .. string number, ')']] when int.TryParse(number, out int position) && position >= 1 && position <= channels.Count => channels[position - 1],
            [string name] => stand.Find(ScpiSyntax.Unquote(name)) ?? throw new ScpiError(-224, "Illegal parameter value;no such channel"),
            _ => throw new ScpiError(-108, "Parameter not allowed"),
        };
    }

    private void Queue(ScpiError error)
    {
        if (_errors.Count < MostErrors)
        {
            _errors.Add($"{error.Code},{ScpiSyntax.Quote(string.Concat(error.Message.Where(char.IsAscii)))}");
        }
        else
        {
            _errors[^1] = "-350,\"Queue overflow\"";
        }
    }

    private string NextError()
    {
        string next = _errors.FirstOrDefault() ?? "0,\"No error\"";
        _errors.Remove(next);
        return next;
    }

    private sealed class ScpiError(int code, string text) : Exception(text)
    {
        public int Code => code;
    }
}
