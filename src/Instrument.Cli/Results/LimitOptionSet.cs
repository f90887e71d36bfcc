using System.CommandLine;
using Instrument.Core;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Verdicts;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Results;

/// <summary>The options that judge a result.</summary>
internal sealed class LimitOptionSet
{
    private readonly Dictionary<string, Option<string>> _options = new()
    {
        ["nominal"] = Text("--nominal", "VALUE", "Give the deviation from this value."),
        ["tolerance"] =
            Text("--tolerance", "SIZE", "Exit with 1 unless the whole interval lies this near the nominal value, as 50uV or 5ppm."),
        ["low"] = Text("--low", "VALUE", "Exit with 1 unless the whole interval lies above this."),
        ["high"] = Text("--high", "VALUE", "Exit with 1 unless the whole interval lies below this."),
        ["maxU"] = Text("--max-u", "U", "Exit with 1 if the expanded uncertainty is larger, as 20uV or 2ppm."),
        ["maxDrift"] = Text("--max-drift", "RATE", "Exit with 1 unless any drift is smaller, as 2e-6/h, 5uV/d or 2ppm/year."),
    };

    public void AddTo(Command command) => command.AddOptions(_options.Values);

    /// <param name="parsed">The command line.</param>
    /// <param name="unit">That of the readings, if known.</param>
    public Limits Read(ParseResult parsed, string? unit)
    {
        Limits limits =
            LimitsReader.FromText(name => parsed.GetValue(_options[name]) is { } text ? (text, _options[name].Name) : null, unit);
        return limits.Validate()?.Key switch
        {
            null => limits,
            "high" => throw new InputException("--high must be above --low."),
            "maxU" => throw new InputException("--max-u must be above zero."),
            _ => throw new InputException("--max-drift must be above zero."),
        };
    }
}
