using System.CommandLine;
using System.Runtime.ExceptionServices;
using System.Text.Json.Serialization;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Metrology.Settings;
using Instrument.Statistics;

namespace Instrument.Cli.Files;

internal sealed class AnalyzeCommand : Command
{
    private readonly Argument<string> _place = new("FILE") { Description = "A measurement file, - for standard input, or a recording's folder." };
    private readonly ReadOptionSet _reading = new();
    private readonly AnalysisOptionSet _analysis = new();
    private readonly CurveOptionSet _curves = new();
    private readonly BudgetOptionSet _budget = new();
    private readonly Option<bool> _correlation = new("--correlation") { Description = "Add the correlation matrix of the channels' means." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON document." };

    public AnalyzeCommand()
        : base("analyze", "Give the mean and its uncertainty for each channel of a file or a recording.\nExample: instrument analyze log.csv --column vref")
    {
        Arguments.Add(_place);
        this.AddOptions(_json, _correlation);
        _budget.AddTo(this);
        _analysis.AddTo(this);
        _curves.AddTo(this);
        _reading.AddTo(this);
        SetAction(Run);
    }

    /// <summary>Most of a short file's time goes into compiling. This has the statistics compiled on another core while the file is read.</summary>
    private static void WarmUp()
    {
        double[] readings = new double[256];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = Math.Sin(i * i);
        }

        Analyzer.Analyze(readings);
    }

    private int Run(ParseResult parsed)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(WarmUp) { IsBackground = true }.Start();
        }

        AnalysisSettings settings = _analysis.Read(parsed);
        string place = parsed.GetRequiredValue(_place);
        Dataset stored;
        using (ProgressLine progress = new($"Reading {place}"))
        {
            stored = _budget.Apply(Dataset.Read(place, _reading.Read(parsed), settings, progress), parsed);
        }

        (MeasurementResult Result, ResultCurves Curves)[] results = AnalyzeAll(stored.Channels, settings, parsed);
        CorrelationTable? correlation = parsed.GetValue(_correlation) ? Dataset.Correlate(stored.Channels, settings) : null;
        if (parsed.GetValue(_json))
        {
            ChannelJson[] channels = [.. results.Select(one => one.Curves.AddTo(new ChannelJson(one.Result)))];
            JsonPrinter.Print(new AnalyzedFile(channels, stored.Notes, correlation), AnalyzedFileJson.Default.AnalyzedFile);
            return ExitCode.Done;
        }

        ResultPrinter.PrintSection(Console.Out, place, ReadNoteLines.Of(stored));
        foreach ((MeasurementResult result, ResultCurves curves) in results)
        {
            Console.WriteLine();
            ResultPrinter.Print(Console.Out, result, curves);
        }

        if (correlation is not null)
        {
            BudgetPrinter.Print(Console.Out, correlation);
        }

        return ExitCode.Done;
    }

    private (MeasurementResult, ResultCurves)[] AnalyzeAll(IReadOnlyList<DatasetChannel> channels, AnalysisSettings settings, ParseResult parsed)
    {
        (MeasurementResult, ResultCurves) Analyze(DatasetChannel channel) => (channel.Analyze(settings), channel.Streamed is { } run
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

internal sealed record AnalyzedFile(
    IReadOnlyList<ChannelJson> Channels, ReadNotes File, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] CorrelationTable? Correlation);

/// <summary>Generated at build time: reflection would add a third to the time that a short file takes.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Serialization, PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(AnalyzedFile))]
internal sealed partial class AnalyzedFileJson : JsonSerializerContext;
