using System.CommandLine;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Settings;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Results;

/// <summary>The options that steer the analysis, shared by every command that gives a result.</summary>
internal sealed class AnalysisOptionSet
{
    private readonly Option<string>[] _options =
    [
        Text("--clean", "auto|none", "Remove outliers, trend and tones (default), or nothing."),
        Text("--outliers", "auto|none|SIGMAS", "Find outliers, keep them, or use a fixed limit."),
        Text("--trend", "auto|0..3", "Find the trend's degree, or force it."),
        Text("--tones", "auto|none|HZ,...", "Find tones, keep them, or remove these frequencies."),
        Text("--method", "calibrated|ftz|dorozhovets-warsza", "The estimator of the interval (default calibrated)."),
        Text("--p", "P", "The coverage probability (default 0.95)."),
        Text("--acf", "ACF", "A known autocorrelation: independent, ma:10, tau:0.5s, or values such as 0.8,0.5."),
        Text("--resolution", "STEP", "The step between the instrument's codes, if the readings do not show it."),
        Text("--target", "U", "Say how much longer it would take to reach this U, such as 2uV or 0.5ppm."),
        Text("--midrange", "yes|no", "Offer the midrange for readings that you know to be exactly uniform."),
    ];

    private readonly Option<string> _noise = Text("--noise", "FILE_OR_DIR", "Take the noise from this long record of the same set-up.");

    public void AddTo(Command command) => command.AddOptions([.. _options, _noise]);

    /// <param name="parsed">The command line.</param>
    /// <param name="reading">How the command's own file is written, if it has one.</param>
    public AnalysisSettings Read(ParseResult parsed, ReadOptions? reading = null)
    {
        string? Given(string name) =>
            Array.Find(_options, option => option.Name == $"--{name}") is { } option ? parsed.GetValue(option) : null;
        AnalysisSettings settings = AnalysisSettings.Read(name => Given(name) is { } text ? (text, $"--{name}") : null);
        return parsed.GetValue(_noise) is { } place ? NoiseRecord.AddTo(settings, place, reading ?? new()) : settings;
    }
}
