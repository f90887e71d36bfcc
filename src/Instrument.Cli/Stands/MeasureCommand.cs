using System.CommandLine;
using System.Reactive.Linq;
using Instrument.Cli.Devices;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Core.Yaml;
using Instrument.Engine;
using Instrument.Engine.Definitions;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Server.Logging;
using Serilog.Core;
using Serilog.Events;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Stands;

internal sealed class MeasureCommand : Command
{
    private readonly DeviceOptions _device = new();
    private readonly AnalysisOptionSet _analysis = new();
    private readonly BudgetOptionSet _budget = new(withStand: false);
    private readonly CurveOptionSet _curves = new();
    private readonly Option<string> _count = Text("--count", "N", "Stop after this many valid readings.");
    private readonly Option<string> _duration = Text("--duration", "TIME", "Stop this long after the first reading, as 30s.");
    private readonly Option<string> _untilU =
        Text("--until-u", "U", "Stop once the expanded type A uncertainty has stayed this small, as 2e-6, 2uV or 0.2ppm.");
    private readonly Option<string> _max = Text("--max", "TIME", "Give up after this long, with exit code 1.");
    private readonly Option<bool> _settle = new("--settle") { Description = "Begin only once warm-up, steps and drift are over." };
    private readonly Option<string[]> _columns = new("--column", "--channel")
    {
        HelpName = "NAME_OR_NUMBER",
        Description = "A channel of the device; repeat it for more. Default: all.",
    };

    private readonly Option<string> _interval =
        Text("--interval", "TIME", "The time between readings, if you know it better than it can be measured.");
    private readonly Option<string> _unit = Text("--unit", "UNIT", "The readings' unit, if the device does not say.");
    private readonly LimitOptionSet _limits = new();
    private readonly Option<bool> _details = new("--details") { Description = "Print all that stands behind the result." };
    private readonly Option<string> _due = Text("--calibration-due", "DATE", "Flag the result if this day, as 2027-02-01, has passed.");
    private readonly Option<string> _data = Text("--data", "DIR", "Store the result in this folder. A stand may be recording there.");
    private readonly Option<string> _item = Text("--item", "ITEM", "What is measured, such as its serial number.");
    private readonly Option<string> _note = Text("--note", "TEXT", "A note to store with the result.");
    private readonly Option<string> _operator = Text("--operator", "NAME", "Who measures, to store with the result.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON." };

    public MeasureCommand()
        : base(
            "measure",
            "Take one result from one device. With --data it is stored.\nExample: "
            + "instrument measure --profile keysight-34401a --port /dev/ttyUSB0 --until-u 2e-6 --max 10min")
    {
        _device.AddTo(this);
        this.AddOptions(_count, _duration, _untilU, _max, _settle, _columns, _interval, _unit, _due, _details, _json);
        this.AddOptions(_data, _item, _note, _operator);
        _limits.AddTo(this);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _curves.AddTo(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static int ExitCodeOf(IReadOnlyList<Measurement> measured)
    {
        if (measured.Any(one => one.SourceFailed || one.Result.N == 0))
        {
            return ExitCode.EquipmentFailed;
        }

        return measured.Any(one => !one.Reached || one.Result.Conformity is { Verdict: not Verdict.Pass })
            ? ExitCode.NotMet
            : ExitCode.Done;
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        DeviceEntry entry = EntryOf(parsed);

        // Quantities are converted before the device has answered, so by the unit that the user or the profile names.
        string? known = parsed.GetValue(_unit) ?? entry.Device.Profile.Unit;
        (Goal goal, Limits limits, AnalysisSettings analysis) =
            (GoalOf(parsed, known), _limits.Read(parsed, known), _analysis.Read(parsed).RequireUnit(known));
        entry = entry with { TypeB = [.. entry.TypeB.Select(term => term.In(known))] };
        DeviceMeasurement measuring = new(entry, goal)
        {
            Analysis = analysis,
            Interval = parsed.GetSeconds(_interval),
            Unit = parsed.GetValue(_unit),
            Label = new(parsed.GetValue(_item), parsed.GetValue(_note), parsed.GetValue(_operator)),
            Folder = FolderOf(parsed),
            Columns = parsed.GetValue(_columns) ?? [],
            Limits = limits,
        };

        // The device's own warnings would say what the error says.
        using StopSignal stop = new();
        IReadOnlyList<Measurement> measured;
        await using (Logger log = StandLog.Create(null, least: entry.Device.Trace ? LogEventLevel.Information : LogEventLevel.Error))
        using (ProgressLine progress = new("Measuring"))
        using (Observable.Interval(TimeSpan.FromMilliseconds(100)).Subscribe(_ => progress.Show(() => measuring.Progress)))
        {
            measured = await measuring.RunAsync(new() { Log = log }, stop.Token);
        }

        Print(measured, parsed);
        return ExitCodeOf(measured);
    }

    private void Print(IReadOnlyList<Measurement> measured, ParseResult parsed)
    {
        ResultCurves CurvesOf(Measurement one) =>
            one.Streamed is { } stream ? _curves.CurvesOf(stream, parsed) : _curves.CurvesOf(one.Readings.Span, one.Options, parsed);

        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { channels = measured.Select(one => CurvesOf(one).AddTo(one.ToJson())).ToArray() });
        }

        foreach (Measurement one in parsed.GetValue(_json) ? [] : measured)
        {
            ResultPrinter.Print(Console.Out, one.Result, CurvesOf(one), parsed.GetValue(_details),
            [
                .. StandPrinter.Lines(one.Received, one.Lost, one.Result.Conformity),
                .. one.Id is null ? [] : new[] { ("stored", $"as measurement {one.Id}{(one.Item is null ? "" : $" of {one.Item}")}") },
            ]);
        }

        foreach (IGrouping<string?, Measurement> alike in measured.Where(one => !one.Reached).GroupBy(one => one.Shortfall))
        {
            Console.Error.WriteLine(
                ResultPrinter.Safe($"{string.Join(", ", alike.Select(one => one.Result.Name))}: {alike.Key!.TrimEnd('.')}."));
        }
    }

    private string? FolderOf(ParseResult parsed) => parsed.GetValue(_data) switch
    {
        "" => throw new InputException("--data: name a folder."),
        null when (parsed.GetValue(_note) ?? parsed.GetValue(_operator)) is not null =>
            throw new InputException("--note and --operator are only stored. Name a folder with --data."),
        var folder => folder,
    };

    private DeviceEntry EntryOf(ParseResult parsed)
    {
        DateOnly? due =
            parsed.GetValue(_due) is { } day ? YamlScalars.Date(day, problem => new InputException($"{_due.Name}: {problem}")) : null;
        return new(_device.Read(parsed))
        {
            Certificate = new CalibrationStatus(null, null, due),
            TypeB = _budget.Terms(parsed),
            UsesDataSheet = _budget.KeepsDataSheet(parsed),
        };
    }

    private Goal GoalOf(ParseResult parsed, string? unit)
    {
        Size? untilU = parsed.GetValue(_untilU) is { } text ? Quantity.Parse(text, _untilU.Name).SizeIn(unit) : null;
        return new Goal
        {
            Count = parsed.GetNumber(_count) is not { } count ? null
                : double.IsInteger(count) && count < 1e18 ? (long)count
                : throw new InputException($"--count: {count} is not a whole number of readings."),
            Duration = parsed.GetSeconds(_duration),
            UntilU = untilU?.Value,
            UntilUIsRelative = untilU?.IsRelative ?? false,
            Max = parsed.GetSeconds(_max),
            Settle = parsed.GetValue(_settle),
        }.Validate(_count.Name, _duration.Name, _untilU.Name, _max.Name);
    }
}
