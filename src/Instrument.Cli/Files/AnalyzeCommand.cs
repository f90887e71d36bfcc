using System.CommandLine;
using System.Runtime.ExceptionServices;
using System.Text.Json.Serialization;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core.Json;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using Instrument.Statistics;

namespace Instrument.Cli.Files;

internal sealed class AnalyzeCommand : Command
{
    private readonly Argument<string> _place =
        new("FILE") { Description = "A measurement file, - for standard input, or a recording's folder." };
    private readonly ReadOptionSet _reading = new();
    private readonly AnalysisOptionSet _analysis = new();
    private readonly CurveOptionSet _curves = new();
    private readonly BudgetOptionSet _budget = new();
    private readonly Option<bool> _correlation =
        new("--correlation") { Description = "Add the correlation matrix of the channels' means." };
    private readonly LimitOptionSet _limits = new();
    private readonly PlateauOptionSet _plateaus = new();
    private readonly Option<string> _unit = CommandOptions.Text("--unit", "UNIT", "The readings' unit, if the file does not say.");
    private readonly Option<bool> _details = new("--details") { Description = "Print all that stands behind each result." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON document." };

    public AnalyzeCommand()
        : base(
            "analyze",
            "Give the mean and its uncertainty for each channel of a file or a recording.\nExample: "
            + "instrument analyze log.csv --column vref")
    {
        Arguments.Add(_place);
        this.AddOptions(_json, _details, _unit, _correlation);
        _limits.AddTo(this);
        _plateaus.AddTo(this);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _curves.AddTo(this);
        _reading.AddTo(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    /// <summary>
    /// Most of a short file's time goes into compiling. This has the statistics compiled on another core while the file is read.
    /// </summary>
    private static void WarmUp()
    {
        double[] readings = new double[256];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = Math.Sin(i * i);
        }

        Analyzer.Analyze(readings);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(WarmUp) { IsBackground = true }.Start();
        }

        ReadOptions options = _plateaus.Extend(_reading.Read(parsed), parsed);
        AnalysisSettings settings = _analysis.Read(parsed, options);
        string place = parsed.GetRequiredValue(_place);
        Dataset stored;
        using (ProgressLine progress = new($"Reading {place}"))
        {
            stored = Dataset.Read(place, options, settings, progress);
        }

        (stored, PlateauTable? table) = _plateaus.Split(stored, settings, parsed);
        stored = _budget.Apply(stored.WithUnit(parsed.GetValue(_unit)), parsed);
        (MeasurementResult Result, ResultCurves Curves)[] results = AnalyzeAll(stored.Channels, settings, parsed);
        IReadOnlyList<Plateau>?[] plateaus = [.. stored.Channels.Select(channel => table?.Of(channel))];
        CorrelationTable? correlation = parsed.GetValue(_correlation) ? Dataset.Correlate(stored.Channels, settings) : null;
        await _plateaus.SaveAsync(table, stored.Channels, parsed);
        int exitCode = results.Any(one => one.Result.Conformity is { Verdict: not Verdict.Pass }) ? ExitCode.NotMet : ExitCode.Done;
        if (parsed.GetValue(_json))
        {
            AnalyzedChannel[] channels =
                [.. results.Zip(plateaus, (one, levels) => one.Curves.AddTo(new AnalyzedChannel(one.Result) { Plateaus = levels }))];
            JsonPrinter.Print(new AnalyzedFile(channels, stored.Notes, correlation), AnalyzedFileJson.Default.AnalyzedFile);
            return exitCode;
        }

        ResultPrinter.PrintSection(Console.Out, place, ReadNoteLines.Of(stored));
        foreach (((MeasurementResult result, ResultCurves curves), IReadOnlyList<Plateau>? levels) in results.Zip(plateaus))
        {
            Console.WriteLine();
            Print(result, curves, levels, parsed.GetValue(_details));
        }

        if (correlation is not null)
        {
            BudgetPrinter.Print(Console.Out, correlation);
        }

        return exitCode;
    }

    private static void Print(MeasurementResult result, ResultCurves curves, IReadOnlyList<Plateau>? plateaus, bool details)
    {
        if (plateaus is not null)
        {
            PlateauOptionSet.Print(Console.Out, result, plateaus);
            return;
        }

        (string, string)[] verdict = result.Conformity is { } judged
            ? [("limits", $"{judged.Verdict.Word().ToUpperInvariant()}. {judged.Text}")]
            : [];
        ResultPrinter.Print(Console.Out, result, curves, details, verdict);
    }

    private (MeasurementResult, ResultCurves)[] AnalyzeAll(
        IReadOnlyList<DatasetChannel> channels, AnalysisSettings settings, ParseResult parsed)
    {
        MeasurementResult Judged(DatasetChannel channel) =>
            channel.Analyze(settings).JudgedBy(_limits.Read(parsed, channel.Unit), View.Record);
        (MeasurementResult, ResultCurves) Analyze(DatasetChannel channel) => (Judged(channel), channel.Streamed is { } run
            ? _curves.CurvesOf(run, parsed)
            : _curves.CurvesOf(channel.Readings.Span, channel.Options(settings), parsed));

        // Starting threads costs more than a few short channels do.
        var results = new (MeasurementResult, ResultCurves)[channels.Count];
        if (channels.Count == 1 || channels.Sum(channel => 2000L + channel.Readings.Length) < 100_000)
        {
            return [.. channels.Select(Analyze)];
        }

        try
        {
            Parallel.For(0, results.Length, i => results[i] = Analyze(channels[i]));
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        return results;
    }
}

internal sealed record AnalyzedChannel : ChannelJson
{
    public AnalyzedChannel(MeasurementResult result)
        : base(result) => Conformity = ConformityJson.From(result.Conformity);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ConformityJson? Conformity { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Plateau>? Plateaus { get; init; }
}

internal sealed record AnalyzedFile(
    IReadOnlyList<AnalyzedChannel> Channels, ReadNotes File,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] CorrelationTable? Correlation);

/// <summary>Generated at build time: reflection would add a third to the time that a short file takes.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Serialization, PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(AnalyzedFile))]
internal sealed partial class AnalyzedFileJson : JsonSerializerContext;
