using System.Globalization;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Server.Measuring;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Server.Scpi;

/// <summary>One client's commands and error queue. Nothing a client sends goes on to a device.</summary>
internal sealed class ScpiSession(Stand stand, MeasurementGate gate)
{
    private const int MaxErrors = 20;

    private static readonly (string Keyword, Func<MeasurementResult, string> Read)[] Quantities =
    [
        ("", Headline),
        (":MEAN", result => ScpiSyntax.Number(result.Mean)),
        (":UNCertainty", result => ScpiSyntax.Number(result.Uncertainty?.Expanded)),
        (":UNCertainty:A", result => ScpiSyntax.Number(result.TypeA.Interval?.HalfWidth)),
        (":UNCertainty:TYPE", result => result.Budget is not null ? "COMBINED" : "A"),
        (":NEFFective", result => ScpiSyntax.Number(result.TypeA.NEff)),
        (":COUNt", result => result.N.ToString(CultureInfo.InvariantCulture)),
    ];

    private readonly List<string> _errors = [];
    private string _item = "";
    private Measurement? _measured;

    /// <summary>The reply to a line, if it held a query that could be answered. A line of null is one that was too long.</summary>
    public async Task<string?> ExecuteAsync(string? line, CancellationToken cancel)
    {
        List<string> replies = [];
        string path = "";
        try
        {
            foreach (string command in
                ScpiSyntax.Split(line ?? throw new ScpiError(-363, "Input buffer overrun"), ';').Where(command => command.Length > 0))
            {
                string[] parts = command.Split([' ', '\t'], 2);

                // After a semicolon a header goes on from the last one's branch, unless it begins at the root.
                string header = parts[0] is [':' or '*', ..] ? parts[0] : path + parts[0];
                path = header is ['*', ..] ? path : header[..(header.LastIndexOf(':') + 1)];
                if (await ExecuteAsync(header, ScpiSyntax.Split(parts.ElementAtOrDefault(1) ?? "", ','), cancel) is { } reply)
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

    private static string Headline(MeasurementResult result) =>
        string.Join(',', new[] { result.Mean, result.Uncertainty?.Expanded, result.TypeA.NEff }.Select(ScpiSyntax.Number));

    private static double Positive(string text) =>
        Number.TryParse(text, out double value) && value > 0
            ? value
            : throw new ScpiError(-222, "Data out of range;expected a number above zero");

    // SCPI's own suffixes ignore case, so there MV is a millivolt. Taken for a megavolt, it would be a target that anything meets.
    private static Quantity TargetOf(string text) =>
        Quantity.Parse(ScpiSyntax.Unquote(text), "U") is var target && target.Unit is ['M', _, ..] unit && unit.All(char.IsAsciiLetterUpper)
            ? throw new ScpiError(-131, "Invalid suffix;units keep their case here, as 20mV or 20uV")
            : target;

    private async Task<string?> ExecuteAsync(string header, List<string> parameters, CancellationToken cancel)
    {
        bool Is(string pattern) => ScpiSyntax.Matches(header, pattern);
        foreach ((string keyword, Func<MeasurementResult, string> read) in Quantities)
        {
            if (Is($"FETCh{keyword}?") || Is($"FETCh:RUN{keyword}?"))
            {
                ChannelSnapshot channel = ChannelOf(parameters);
                MeasurementResult result = Is($"FETCh{keyword}?") ? channel.Window : channel.Run;
                return read(result.IsStale ? Stale() : result);
            }
        }

        if (Is("CHANnel:RESet"))
        {
            await stand[ChannelOf(parameters).Name].ResetAsync();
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
            (_item, _measured) = Is("*RST") ? ("", null) : (_item, _measured);
            return null;
        }

        if (Is("MEASure:ITEM"))
        {
            _item = parameters is [string item]
                ? ScpiSyntax.Unquote(item)
                : throw new ScpiError(-109, "Missing parameter;expected the item in quotes");
            return null;
        }

        return Is("MEASure?") ? await MeasureAsync(parameters, cancel) : Answer(header, parameters);
    }

    private string Answer(string header, List<string> parameters)
    {
        (string Pattern, Func<string> Reply)[] queries =
        [
            ("*IDN?", Identity),
            ("*OPC?", () => "1"),
            ("*STB?", () => _errors.Count > 0 ? "4" : "0"),
            ("SYSTem:ERRor?", NextError),
            ("SYSTem:ERRor:NEXT?", NextError),
            ("CHANnel:CATalog?", () => string.Join(',', stand.Snapshot.Channels.Select(channel => ScpiSyntax.Quote(channel.Name)))),
            ("FETCh:FLAGs?", () => ScpiSyntax.Quote(string.Join(' ', ChannelOf(parameters).Window.Flags.Select(flag => flag.Code)))),
            ("FETCh:CONFormity?", () => WordOf(ChannelOf(parameters).Conformity)),
            ("MEASure:ITEM?", () => ScpiSyntax.Quote(_item)),
            ("MEASure:ID?", () => Invariant($"{_measured?.Id ?? 0}")),
            ("MEASure:CONFormity?", () => WordOf(_measured?.Result.Conformity)),
        ];
        return Array.Find(queries, query => ScpiSyntax.Matches(header, query.Pattern)).Reply?.Invoke()
            ?? throw new ScpiError(-113, "Undefined header");
    }

    private static string WordOf(Conformity? conformity) => conformity?.Verdict.Word().ToUpperInvariant() ?? "NONE";

    private string Identity()
    {
        string name = string.Concat(stand.Definition.Details.Name.Select(letter => letter is ',' or ';' or > '~' ? '_' : letter));
        return $"Instrument,Virtual instrument,{name},{ProgramVersion.Current}";
    }

    private async Task<string> MeasureAsync(List<string> parameters, CancellationToken cancel)
    {
        (ChannelSnapshot channel, double seconds) = parameters.Count is 2 or 3
            ? (ChannelOf([parameters[0]]), Positive(parameters[1]))
            : throw new ScpiError(-109, "Missing parameter;expected CHANNEL,SECONDS[,U]");
        try
        {
            _measured = null;
            Goal goal = parameters is [_, _, string target]
                ? new Goal { Max = seconds }.Until(TargetOf(target), [channel])
                : new Goal { Duration = seconds };
            MeasurementLabel label = new(_item.Length > 0 ? _item : null);
            _measured = await gate.RunAsync(goal, bounded => stand[channel.Name].MeasureAsync(bounded, label, cancel));
            if (_measured.Shortfall is { } why)
            {
                Queue(new ScpiError(-231, $"Data questionable;{why}"));
            }

            return Headline(_measured.Result.IsStale ? Stale() : _measured.Result);
        }
        catch (TooManyMeasurementsException)
        {
            throw new ScpiError(-213, "Init ignored;too many measurements at once");
        }
        catch (EquipmentException error)
        {
            throw new ScpiError(-240, $"Hardware error;{error.Message}");
        }
        catch (InputException error)
        {
            throw new ScpiError(-222, $"Data out of range;{error.Message}");
        }
    }

    /// <summary>A client sees no flags, so an old number must not reach it as if it were new.</summary>
    private MeasurementResult Stale()
    {
        Queue(new ScpiError(-230, "Data corrupt or stale"));
        return new("", null, new Analysis());
    }

    private ChannelSnapshot ChannelOf(List<string> parameters)
    {
        IReadOnlyList<ChannelSnapshot> channels = stand.Snapshot.Channels;
        return parameters switch
        {
            [] when channels.Count == 1 => channels[0],
            [] => throw new ScpiError(-109, "Missing parameter;name a channel"),
            [['(', '@', .. string number, ')']] when int.TryParse(number, out int position)
                && position >= 1 && position <= channels.Count => channels[position - 1],
            [string name] => stand.Snapshot.Find(ScpiSyntax.Unquote(name)) ?? throw new ScpiError(-224, "Illegal parameter value;no such channel"),
            _ => throw new ScpiError(-108, "Parameter not allowed"),
        };
    }

    private void Queue(ScpiError error)
    {
        if (_errors.Count < MaxErrors)
        {
            _errors.Add($"{error.Code},{ScpiSyntax.Quote(string.Concat(error.Message.Replace('µ', 'u').Replace('μ', 'u').Where(char.IsAscii)))}");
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
