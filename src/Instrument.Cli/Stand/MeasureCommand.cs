using System.CommandLine;
using Instrument.Acquisition;
using Instrument.Cli.Budgets;
using Instrument.Cli.Devices;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Configuration;
using Instrument.Service.Hosting;
using Instrument.Service.Measuring;
using Instrument.Service.Results;
using Serilog.Core;
using Serilog.Events;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Stand;

internal sealed class MeasureCommand : Command
{
    private readonly DeviceOptions _device = new();
    private readonly AnalysisOptionSet _analysis = new();
    private readonly BudgetOptionSet _budget = new(withStand: false);
    private readonly CurveOptionSet _curves = new();
    private readonly Option<string> _count = Text("--count", "N", "Stop after this many valid readings.");
    private readonly Option<string> _duration = Text("--duration", "TIME", "Stop this long after the first reading, as 30s.");
    private readonly Option<string> _untilU = Text("--until-u", "U", "Stop once the expanded type A uncertainty has stayed this small, in the readings' unit.");
    private readonly Option<string> _max = Text("--max", "TIME", "Give up after this long, with exit code 1.");
    private readonly Option<bool> _settle = new("--settle") { Description = "Begin only once warm-up, steps and drift are over." };
    private readonly Option<string[]> _columns = new("--column", "--channel") { HelpName = "NAME_OR_NUMBER", Description = "A channel of the device; repeat it for more. Default: all." };
    private readonly Option<string> _interval = Text("--interval", "TIME", "The time between readings, if you know it better than it can be measured.");
    private readonly Option<string> _unit = Text("--unit", "UNIT", "The readings' unit, if the device does not say.");
    private readonly Option<string> _low = Text("--low", "VALUE", "Exit with 1 unless the whole interval lies above this.");
    private readonly Option<string> _high = Text("--high", "VALUE", "Exit with 1 unless the whole interval lies below this.");
    private readonly Option<string> _maxU = Text("--max-u", "U", "Exit with 1 if the expanded uncertainty is larger.");
    private readonly Option<string> _maxDrift = Text("--max-drift", "RATE", "Exit with 1 unless any drift is smaller, as 2e-6/h.");
    private readonly Option<string> _due = Text("--calibration-due", "DATE", "Flag the result if this day, as 2027-02-01, has passed.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON." };

    public MeasureCommand()
        : base("measure", "Take one result from one device. Nothing is stored.\nExample: instrument measure --profile keysight-34401a --port /dev/ttyUSB0 --until-u 2e-6 --max 10min")
    {
        _device.AddTo(this);
        this.AddOptions(_count, _duration, _untilU, _max, _settle, _columns, _interval, _unit, _low, _high, _maxU, _maxDrift, _due, _json);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _curves.AddTo(this);
        SetAction(Run);
    }

    private static string? UnitOf(string? given, string? own) => given is null || own is null || given == own
        ? given ?? own
        : throw new InputException($"--unit: the device gives its readings in {own}, and a label converts nothing. Leave the option out.");

    private static void Print(MeasuredResult[] results, bool asJson)
    {
        if (asJson)
        {
            JsonPrinter.Print(new { channels = results });
        }

        foreach (MeasuredResult result in asJson ? [] : results)
        {
            ResultPrinter.Print(Console.Out, result, StandPrinter.Lines(result.Received, result.Lost, result.Conformity));
        }

        foreach (IGrouping<string?, MeasuredResult> alike in results.Where(result => !result.Reached).GroupBy(result => result.Shortfall))
        {
            Console.Error.WriteLine(ResultPrinter.Safe($"{string.Join(", ", alike.Select(result => result.Name))}: {alike.Key!.TrimEnd('.')}."));
        }
    }

    private int Run(ParseResult parsed)
    {
        (DeviceDefinition device, Goal goal, Limits limits, AnalysisSettings analysis) = (_device.Read(parsed), GoalOf(parsed), LimitsOf(parsed), _analysis.Read(parsed));
        (double? interval, string? unit) = (parsed.GetSeconds(_interval), parsed.GetValue(_unit));
        DateOnly? due = parsed.GetValue(_due) is { } day ? StandValues.Date(day, problem => new InputException($"{_due.Name}: {problem}")) : null;
        DeviceEntry entry = new(device, [], new Certificate(null, null, due)) { TypeB = _budget.Terms(parsed), UsesDataSheet = _budget.KeepsDataSheet(parsed) };
        using StopSignal stop = new();
        DeviceMeasurement measuring = new(device, goal, parsed.GetValue(_columns) ?? [], (measured, own) => analysis.For(interval ?? measured, UnitOf(unit, own)));

        // The device's own warnings would say what the error below says.
        using (Logger log = StandLog.Create(null, least: device.Trace ? LogEventLevel.Information : LogEventLevel.Error))
        using (ProgressLine progress = new("Measuring"))
        {
            measuring.Run(log, () => progress.Show(() => measuring.Progress), stop.Token);
        }

        MeasuredResult[] results = [.. measuring.Channels.Select(channel => WithCurves(
            channel.Measurement.Result(channel.Name, measuring.Source, limits, new(channel.Name, ErrorModel.Of(entry, new(channel.Name, ""), measuring.Accuracy))), channel.Measurement, parsed))];
        Print(results, parsed.GetValue(_json));
        return measuring.Channels.Any(channel => channel.Measurement.SourceFailed) || results.Any(result => result.N == 0) ? ExitCode.EquipmentFailed
            : results.Any(result => !result.Reached || result.Conformity is { Verdict: not Conformity.Pass }) ? ExitCode.NotMet
            : ExitCode.Done;
    }

    private MeasuredResult WithCurves(MeasuredResult result, Measurement measurement, ParseResult parsed) => measurement.Record.Streamed is { } stream
        ? _curves.AddCurves(result, stream, parsed)
        : _curves.AddCurves(result, measurement.Record.Kept, measurement.Options, parsed);

    private Goal GoalOf(ParseResult parsed) => new Goal
    {
        Count = parsed.GetNumber(_count) is not { } count ? null
            : double.IsInteger(count) && count < 1e18 ? (long)count
            : throw new InputException($"--count: {count} is not a whole number of readings."),
        Duration = parsed.GetSeconds(_duration),
        UntilU = parsed.GetNumber(_untilU),
        Max = parsed.GetSeconds(_max),
        Settle = parsed.GetValue(_settle),
    }.Checked(_count.Name, _duration.Name, _untilU.Name, _max.Name);

    private Limits LimitsOf(ParseResult parsed)
    {
        Limits limits = new()
        {
            Low = parsed.GetNumber(_low),
            High = parsed.GetNumber(_high),
            MaxU = parsed.GetNumber(_maxU),
            MaxDrift = parsed.GetValue(_maxDrift) is { } drift ? Limits.ParseDrift(drift, _maxDrift.Name) : null,
        };
        return limits.Low >= limits.High ? throw new InputException("--high must be above --low.")
            : limits.MaxU <= 0 ? throw new InputException("--max-u must be above zero.")
            : limits;
    }
}
