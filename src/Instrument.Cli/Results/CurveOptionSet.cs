using System.CommandLine;
using System.Globalization;
using Instrument.Core;
using Instrument.Statistics;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Results;

/// <summary>The options that add an Allan deviation or a noise spectrum to a result.</summary>
internal sealed class CurveOptionSet
{
    // Every averaging time costs a pass over the record.
    private const long MaxWork = 4_000_000_000;

    private readonly Option<bool> _allan =
        new("--allan") { Description = "Add the Allan deviation of the raw readings, plain and overlapping." };
    private readonly Option<string> _taus = Text("--taus", "octave|decade|all|M,...", "Its averaging times, in readings (default octave).");
    private readonly Option<bool> _phase =
        new("--phase") { Description = "For the Allan deviation, take the readings as phase in seconds." };
    private readonly Option<bool> _spectrum = new("--spectrum") { Description = "Add the noise spectrum." };

    public void AddTo(Command command) => command.AddOptions(_allan, _taus, _phase, _spectrum);

    public bool WantsPhase(ParseResult parsed) => parsed.GetValue(_phase);

    /// <summary>Whichever curves were asked for.</summary>
    public ResultCurves CurvesOf(ReadOnlySpan<double> readings, AnalysisOptions options, ParseResult parsed)
    {
        double interval = options.SampleInterval ?? 1;
        IEnumerable<int>? factors = Factors(parsed.GetValue(_taus), readings.Length);
        IReadOnlyList<AllanPoint>? allan = WantsPhase(parsed) ? AllanDeviation.OfPhase(readings, interval, factors) : null;
        allan ??= WantsAllan(parsed) ? AllanDeviation.Of(readings, interval, factors) : null;
        return new(allan, parsed.GetValue(_spectrum) ? Analyzer.Inspect(readings, options).Curves.Spectrum : null);
    }

    /// <summary>The same for readings that were too many to keep.</summary>
    public ResultCurves CurvesOf(RunningAnalyzer run, ParseResult parsed)
    {
        if (WantsPhase(parsed) || parsed.GetValue(_taus) is not (null or "octave"))
        {
            throw new InputException("--phase and --taus need the readings in memory, and these are too many. Pick a shorter span.");
        }

        Curves? curves = WantsAllan(parsed) || parsed.GetValue(_spectrum) ? run.Curves() : null;
        return new(WantsAllan(parsed) ? curves!.Allan : null, parsed.GetValue(_spectrum) ? curves!.Spectrum : null);
    }

    private static IEnumerable<int>? Factors(string? taus, int count) => taus switch
    {
        null or "octave" => null,
        "decade" => Enumerable.Range(0, 9).Select(power => (int)Math.Pow(10, power)),
        "all" => (long)count * count / 4 <= MaxWork
            ? Enumerable.Range(1, count / 2)
            : throw new InputException($"--taus: 'all' would take too long on {count} readings. Use octave, or list the ones you need."),
        _ => [.. taus.Split(',').Select(item => int.TryParse(item, CultureInfo.InvariantCulture, out int m) && m > 0
            ? m
            : throw new InputException($"--taus: '{item}' is not a number of readings. Give octave, decade, all, or a list such as 1,10,100."))],
    };

    private bool WantsAllan(ParseResult parsed) => parsed.GetValue(_allan) || parsed.GetValue(_taus) is not null;
}
