using System.CommandLine;
using System.Globalization;
using System.Text;
using Instrument.Cli.Files;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Fitting;
using Instrument.Metrology.Formulas;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Reports.Fits;
using Instrument.Statistics;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Fits;

internal sealed class FitCommand : Command
{
    private readonly Argument<string> _place =
        new("FILE") { Description = "A measurement file, - for standard input, or a recording's folder." };
    private readonly Option<string[]> _x =
        Many("--x", "COLUMN", "What to fit against; time is in seconds from the first reading. Repeat it for more.");
    private readonly Option<string[]> _y =
        Many("--y", "COLUMN", "What to fit. Repeat it for more. Default: every other channel, each by itself.");
    private readonly Option<string> _degree = Text("--degree", "1,2", "The highest power of each x (default 1).");
    private readonly Option<string> _origin = Text("--origin", "X0,...", "The terms are powers of each x less this (default 0).");
    private readonly Option<string> _model =
        Text("--model", "FORMULA", "Fit this, as \"a + b * exp(-time / tau)\". Its other names are the parameters.");
    private readonly Option<string[]> _starts =
        Many("--start", "NAME=VALUE", "A value near a parameter's, if the search does not find it.");
    private readonly Option<bool> _independent =
        new("--independent") { Description = "Classical least squares, for points with independent errors." };
    private readonly Option<string> _uy =
        Text("--uy", "COLUMN", "The standard uncertainty of each y, or one for all, such as 0.5 or 2ppm.");
    private readonly Option<string> _ux = Text("--ux", "COLUMN", "The same for the first x.");
    private readonly Option<string> _common = Text("--common", "U", "The standard uncertainty of an error that all y's share.");
    private readonly Option<string> _xFrom = Text("--x-from", "FILE", "Another log that holds the x's, with its own clock.");
    private readonly Option<string[]> _at = Many("--at", "X", "Give the fit's value here. With several x's, one value for each, as 0,23.");
    private readonly Option<string[]> _inverse =
        Many("--inverse", "Y[,U]", "Give the x for this y, which may have a standard uncertainty.");
    private readonly Option<string> _outliers =
        Text("--outliers", "auto|none", "Leave out a record's gross readings (default), or keep them.");
    private readonly Option<string> _p = Text("--p", "P", "The coverage probability (default 0.95).");
    private readonly Option<string> _unit = Text("--unit", "UNIT", "The unit of y, if the file does not say.");
    private readonly Option<string> _xUnit = Text("--x-unit", "UNIT,...", "The same for each x, as s,°C.");
    private readonly Option<string[]> _outputs =
        Many("--output", "FILE", "Save the fit as a scale (.json) or a report (.html). Repeat it for both.");
    private readonly Option<string> _due = Text("--due", "DATE", "The last day on which the saved scale holds, as 2027-02-01.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON document." };
    private readonly ReadOptionSet _reading = new();

    public FitCommand()
        : base("fit", "Fit channels against time or other channels, or a calibration line to a table.\nExample: instrument fit log.csv "
            + "--y vref --x time --x temperature")
    {
        Arguments.Add(_place);
        this.AddOptions(_x, _y, _degree, _origin, _model, _starts, _independent, _uy, _ux, _common, _xFrom, _at, _inverse);
        this.AddOptions(_outliers, _p, _unit, _xUnit, _outputs, _due, _json);
        _reading.AddTo(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static int Degree(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int degree) && degree is >= 1 and <= Regressor.MaxDegree
        ? degree
        : throw new InputException($"--degree: '{text}' is not a whole number from 1 to {Regressor.MaxDegree}.");

    private static KeyValuePair<string, double> Start(string text) =>
        text.Split('=', StringSplitOptions.TrimEntries) is [string name, string value]
        ? new(name, Number.Parse(value, "--start"))
        : throw new InputException($"--start: write '{text}' as NAME=VALUE, such as tau=300.");

    private async Task<int> RunAsync(ParseResult parsed)
    {
        string place = parsed.GetRequiredValue(_place);
        (Dataset source, IReadOnlyList<ChannelFit> fits) = RequestOf(parsed).Run(place, _reading.Read(parsed), parsed.GetValue(_unit));
        fits = [.. fits.Select(fit => fit.Asked(parsed.GetValue(_at) ?? [], parsed.GetValue(_inverse) ?? []))];
        foreach ((string output, string content) in (parsed.GetValue(_outputs) ?? [])
            .Select(output => (output, Content(output, fits, parsed))).ToList())
        {
            await OutputFile.Write(output, file => file.WriteAsync(Encoding.UTF8.GetBytes(content)).AsTask());
            Console.Error.WriteLine(ResultPrinter.Safe($"Wrote {output}."));
        }

        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { fits = fits.Select(fit => new FitJson(fit)), file = source.Notes });
            return ExitCode.Done;
        }

        ResultPrinter.PrintSection(Console.Out, place, ReadNoteLines.Of(source));
        foreach (ChannelFit fit in fits)
        {
            Console.WriteLine();
            ResultPrinter.PrintSection(Console.Out, FitLines.Heading(fit), FitLines.Of(fit));
            ResultPrinter.PrintFlags(Console.Out, fit.Flags);
        }

        return ExitCode.Done;
    }

    private string Content(string output, IReadOnlyList<ChannelFit> fits, ParseResult parsed)
    {
        string source = Path.GetFileName(Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(_place)));
        if (Path.GetExtension(output).ToUpperInvariant() is ".HTML" or ".HTM")
        {
            return FitReport.Html(fits, source);
        }

        CalibrationCurve curve = fits is [var only]
            ? only.Curve()
            : throw new InputException("--output: a scale holds one fit. Choose it with --y.");
        DateOnly? due = parsed.GetValue(_due) is { } day ? YamlScalars.Date(day, problem => new InputException($"--due: {problem}")) : null;
        return (curve with { Source = source, Date = DateOnly.FromDateTime(fits[0].Channel.Start ?? DateTime.UtcNow), Due = due }).ToJson();
    }

    private FitRequest RequestOf(ParseResult parsed)
    {
        Formula? model = parsed.GetValue(_model) is { } text ? new(text, problem => new InputException($"--model: {problem}")) : null;
        AnalysisSettings settings = AnalysisSettings.Read(name => name == "p" && parsed.GetValue(_p) is { } p ? (p, "--p") : null);
        return new()
        {
            X = parsed.GetValue(_x) is [_, ..] x ? x : model?.Names.Contains(FitRequest.Time) == true ? [FitRequest.Time] : [],
            Y = parsed.GetValue(_y) ?? [],
            Degrees = [.. parsed.GetValue(_degree)?.Split(',').Select(Degree) ?? []],
            Origins = parsed.GetValue(_origin)?.Split(',') ?? [],
            XUnits = parsed.GetValue(_xUnit)?.Split(',') ?? [],
            UY = parsed.GetValue(_uy),
            UX = parsed.GetValue(_ux),
            Common = parsed.GetValue(_common) is { } common ? Quantity.Parse(common, "--common") : null,
            Model = model,
            Starts = (parsed.GetValue(_starts) ?? []).SelectMany(given => given.Split(',')).Select(Start).DistinctBy(start => start.Key)
                .ToDictionary(),
            XPlace = parsed.GetValue(_xFrom),
            Options = new()
            {
                CoverageProbability = settings.For(null, null).CoverageProbability,
                Independent = parsed.GetValue(_independent),
                RemoveOutliers = parsed.GetChoice(_outliers, "auto", "none") != "none",
            },
        };
    }
}
