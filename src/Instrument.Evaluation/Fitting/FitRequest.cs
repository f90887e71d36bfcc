using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Files;
using Instrument.Metrology.Formulas;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Evaluation.Fitting;

/// <summary>What a user asks to be fitted, in the words of the command's options.</summary>
public sealed record FitRequest
{
    public const string Time = "time";

    public IReadOnlyList<string> X { get; init; } = [];

    /// <summary>With none, every other channel.</summary>
    public IReadOnlyList<string> Y { get; init; } = [];

    /// <summary>With the x's in order.</summary>
    public IReadOnlyList<int> Degrees { get; init; } = [];

    public IReadOnlyList<string> Origins { get; init; } = [];

    /// <summary>For x's whose file does not say. An empty one is passed over.</summary>
    public IReadOnlyList<string> XUnits { get; init; } = [];

    /// <summary>A column, or one standard uncertainty for all points.</summary>
    public string? UY { get; init; }

    /// <summary>The same for the first x.</summary>
    public string? UX { get; init; }

    /// <summary>The standard uncertainty of an error that all y's share.</summary>
    public Quantity? Common { get; init; }

    /// <summary>Its names that are no x are the parameters.</summary>
    public Formula? Model { get; init; }

    public IReadOnlyDictionary<string, double> Starts { get; init; } = new Dictionary<string, double>();

    public FitOptions Options { get; init; } = new();

    /// <summary>Another file that holds the x's.</summary>
    public string? XPlace { get; init; }

    private IEnumerable<string> Named =>
        X.Where(name => name != Time && XPlace is null).Concat(Y).Concat(new[] { UY, UX }.OfType<string>().Where(text => !IsAmount(text)));

    /// <summary>Reads a file or a recording and fits each y.</summary>
    public (Dataset Source, IReadOnlyList<ChannelFit> Fits) Run(string place, ReadOptions options, string? unit = null)
    {
        Check();
        Dataset source = Read(place, options with { KeepsPlaces = true });
        IReadOnlyList<DatasetChannel> forX = XPlace is null
            ? source.Channels
            : Dataset.Read(XPlace, new() { KeepsPlaces = true }, null).Channels;
        DatasetChannel?[] x =
            [.. X.Select(name => name == Time && !forX.Any(channel => channel.Name == Time) ? null : Alignment.Require(forX, name, "--x"))];
        DatasetChannel? Column(string? text, string option) =>
            text is null || IsAmount(text) ? null : Alignment.Require(source.Channels, text, option);
        (DatasetChannel? uy, DatasetChannel? ux) = (Column(UY, "--uy"), Column(UX, "--ux"));
        DatasetChannel[] y = Y.Count > 0
            ? [.. Y.Select(name => Alignment.Require(source.Channels, name, "--y"))]
            : [.. source.Channels.Where(channel => !x.Append(uy).Append(ux).Any(used => ReferenceEquals(used, channel)))];
        return y.Length > 0
            ? (source, [.. y.Select(channel => FitOne(channel.WithUnit(unit), x, uy, ux, place))])
            : throw new InputException($"{place}: no channel is left to fit. Name it with --y.");
    }

    // A whole number is a column's.
    private static bool IsAmount(string text) => text is [>= '0' and <= '9' or '.', ..] && !text.All(char.IsAsciiDigit);

    private static double[]? Uncertainties(
        string? text, DatasetChannel? column, DatasetChannel clock, double[] values, string? unit, string option)
    {
        if (column is null)
        {
            return text is not null && Quantity.Parse(text, option).Positive().SizeIn(unit) is var size
                ? Array.ConvertAll(values, size.At)
                : null;
        }

        Size each = new Quantity(1, string.IsNullOrEmpty(unit) && column.Unit is not ("%" or "ppm")
            ? null
            : column.Unit, $"{option} {column.Name}").SizeIn(unit);
        return [.. Alignment.At(column, clock).Zip(values, (u, value) => u * each.At(value))];
    }

    private void Check()
    {
        string? problem = this switch
        {
            { X: [] } => "Say what to fit against with --x, such as --x time.",
            _ when X.Distinct().Count() < X.Count => "--x: a column is named twice. For its square, use --degree 2.",
            _ when Degrees.Count > X.Count || Origins.Count > X.Count =>
                "--degree and --origin take one value for each --x, in the same order.",
            { Model: not null } when Degrees.Count + Origins.Count > 0 => "--degree and --origin go with a polynomial, not with --model.",
            { Model: { } model } when X.Except(model.Names).FirstOrDefault() is { } unused =>
                $"--model: the formula does not use '{unused}'.",
            { Model: { } model } when !model.Names.Except(X).Any() =>
                "--model: the formula has no parameter. Its names that are no --x are fitted.",
            _ when Starts.Keys.Except(Model?.Names.Except(X) ?? []).FirstOrDefault() is { } stray =>
                $"--start: '{stray}' is no parameter of --model.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    /// <summary>
    /// A table's x may look like a clock, a counter or a label, so the named columns are taken as they are. They may also be labels.
    /// </summary>
    private Dataset Read(string place, ReadOptions options)
    {
        try
        {
            string? labels = options.LabelColumn ?? (Named.Any() ? ReadOptions.NoLabelColumn : null);
            return Dataset.Read(place, options with { AlsoColumns = [.. Named], LabelColumn = labels }, streaming: null);
        }
        catch (InputException) when (File.Exists(place))
        {
            return Dataset.Read(place, options, streaming: null);
        }
    }

    private ChannelFit FitOne(DatasetChannel y, DatasetChannel?[] x, DatasetChannel? uy, DatasetChannel? ux, string place)
    {
        double[] readings = y.Readings.ToArray();
        FitAxis[] axes = [.. x.Select((channel, k) => AxisOf(channel, k, y))];
        axes[0] = axes[0] with
        {
            Regressor = axes[0].Regressor with
            {
                Uncertainties = Uncertainties(
                UX, ux, y, (double[])axes[0].Regressor.Values, axes[0].Unit, "--ux")
            },
        };
        Size common = Common?.Positive().SizeIn(y.Unit) ?? default;
        FitOptions options = Options with
        {
            Uncertainties = Uncertainties(UY, uy, y, readings, y.Unit, "--uy"),
            CommonOffset = common.IsRelative ? 0 : common.Value,
            CommonGain = common.IsRelative ? common.Value : 0,
        };
        Regressor[] regressors = Array.ConvertAll(axes, axis => axis.Regressor);
        try
        {
            return new(y, axes, options, Model is null ? Fit.Polynomial(readings, regressors, options)
                : FitModel(readings, regressors, options))
            {
                Model = Model?.Text,
            };
        }
        catch (FitException refusal)
        {
            throw new InputException($"{place}: '{y.Name}' cannot be fitted. {refusal.Message}", refusal);
        }
    }

    private FitAxis AxisOf(DatasetChannel? channel, int index, DatasetChannel y)
    {
        channel = channel?.WithUnit(XUnits.ElementAtOrDefault(index) is [_, ..] unit ? unit : null);
        Regressor regressor = new(channel?.Name ?? Time, channel is null ? Alignment.Elapsed(y) : Alignment.At(channel, y));
        FitAxis axis =
            new(regressor, channel is null ? (y.Interval is null && !y.HasStamps ? null : "s") : channel.Unit, IsTime: channel is null);
        double origin = index < Origins.Count ? Quantity.Parse(Origins[index], "--origin").ValueIn(axis.Unit) : 0;
        return axis with { Regressor = regressor with { Degree = index < Degrees.Count ? Degrees[index] : 1, Origin = origin } };
    }

    private FitResult FitModel(double[] readings, Regressor[] regressors, FitOptions options)
    {
        string[] parameters = [.. Model!.Names.Except(X)];
        FitParameter[] starts =
            [.. parameters.Select(name => new FitParameter(name, Starts.TryGetValue(name, out double start) ? start : null))];
        return Fit.Model(readings, regressors, new Reordered(Model, [.. X, .. parameters]), starts, options);
    }

    /// <summary>A formula that takes its values in another order than that in which it names them.</summary>
    private sealed class Reordered(Formula formula, string[] order) : MeasurementModel
    {
        public override void Evaluate(IReadOnlyList<double[]> inputs, Span<double> results) =>
            formula.Evaluate([.. formula.Names.Select(name => inputs[Array.IndexOf(order, name)])], results);
    }
}
