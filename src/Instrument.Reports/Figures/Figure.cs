using System.Globalization;
using System.Text.Json.Serialization;

namespace Instrument.Reports.Figures;

/// <summary>What a layer stands for. The browser gives each its own line or mark as well as its colour.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Look>))]
public enum Look
{
    Raw,
    Main,
    Fit,
    Naive,
    Threshold,
    Dots,
    Outlier,
    Bars,
    Band,
    Spread,

    /// <summary>Marks with error bars, which reach from <see cref="Layer.Low"/> to as far above.</summary>
    Points,
}

public sealed record Axis(string Title, bool Log = false)
{
    /// <summary>As the SI writes an axis: the quantity over its unit.</summary>
    public static Axis Of(string quantity, string? unit, bool log = false) =>
        new(string.IsNullOrEmpty(unit) ? quantity : unit.Contains('/', StringComparison.Ordinal) ? $"{quantity} / ({unit})" : $"{quantity} / {unit}", log);
}

/// <summary>One curve of a figure. NaN breaks it, and an empty name keeps it out of the legend.</summary>
public sealed record Layer(string Name, Look Look, double[] X, double[] Y)
{
    /// <summary>The lower edge of a band, whose upper edge is <see cref="Y"/>.</summary>
    public double[]? Low { get; init; }

    public static Layer Band(string name, double[] x, double[] low, double[] high) => new(name, Look.Band, x, high) { Low = low };

    public static Layer Of<T>(string name, Look look, IReadOnlyList<T> points, Func<T, double> x, Func<T, double> y) =>
        new(name, look, [.. points.Select(x)], [.. points.Select(y)]);
}

/// <summary>A place on the horizontal axis: a labelled line, or with <paramref name="To"/> a shaded stretch.</summary>
public sealed record Mark(string Label, double From, double? To = null);

/// <summary>A plot as data. The dashboard and the report draw it with the same script.</summary>
public sealed record Figure(string Id, string Title, string Caption, Axis X, Axis Y, IReadOnlyList<Layer> Layers)
{
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Takes the whole width of the page.</summary>
    public bool Wide { get; init; }

    /// <summary>Without empty layers, and without the digits that no screen or printer resolves, which are two thirds of the bytes.</summary>
    public Figure Compact() => this with
    {
        Layers = [.. Layers.Where(layer => layer.Y.Any(double.IsFinite)).Select(layer =>
            layer with { X = Rounded(layer.X, 6), Y = Rounded(layer.Y, 5), Low = layer.Low is null ? null : Rounded(layer.Low, 5) })],
    };

    /// <summary>To so many digits of the values' spread, however far from zero they lie.</summary>
    private static double[] Rounded(double[] values, int digits)
    {
        double[] finite = Array.FindAll(values, double.IsFinite);
        double offset = finite.Length == 0 ? double.NaN : Math.Log10(finite.Max(Math.Abs) / (finite.Max() - finite.Min()));
        if (!(offset + digits < 15))
        {
            return values;
        }

        string format = $"E{digits - 1 + (int)Math.Max(offset, 0)}";
        return Array.ConvertAll(values, value => double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
    }
}
