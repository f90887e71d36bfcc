using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Instrument.Core.Json;
using Instrument.Core.Yaml;
using Instrument.Statistics;

namespace Instrument.Metrology.Scales;

/// <summary>A fitted polynomial y(x) as a file holds it, for use as a scale.</summary>
/// <param name="Origin">The terms are powers of x less this.</param>
/// <param name="Coefficients">The constant first.</param>
/// <param name="Covariance">Of the coefficients, row by row.</param>
/// <param name="Range">The lowest and highest x that were fitted.</param>
public sealed record CalibrationCurve(
    double Origin, IReadOnlyList<double> Coefficients, IReadOnlyList<IReadOnlyList<double>> Covariance, IReadOnlyList<double> Range)
{
    private static readonly string[] Keys =
        ["origin", "coefficients", "covariance", "range", "dof", "x", "xUnit", "y", "yUnit", "source", "date", "due"];

    /// <summary>Null stands for infinity.</summary>
    public double? Dof { get; init; }

    public string? X { get; init; }

    public string? XUnit { get; init; }

    public string? Y { get; init; }

    public string? YUnit { get; init; }

    public string? Source { get; init; }

    public DateOnly? Date { get; init; }

    /// <summary>The last day on which it holds.</summary>
    public DateOnly? Due { get; init; }

    /// <param name="fit">Of a polynomial in one regressor.</param>
    /// <param name="origin">That regressor's origin. Near the middle of its range, no digits are lost.</param>
    public static CalibrationCurve Of(FitResult fit, double origin) =>
        new(origin, [.. fit.Terms.Select(term => term.Estimate.Value)], fit.Covariance, [fit.Ranges[0].Low, fit.Ranges[0].High])
        {
            Dof = fit.Terms.Min(term => term.Estimate.Nu),
        };

    public static CalibrationCurve Read(YamlValue file)
    {
        static double[] Numbers(YamlValue list) => [.. list.Items().Select(item => item.Number())];
        DateOnly? Day(string key) => file[key] is not { } day ? null
            : DateOnly.TryParseExact(day.Text(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date
            : throw day.Error("expected a date such as 2027-02-01.");
        double[] coefficients = Numbers(file.AllowKeys(Keys).Required("coefficients"));
        double[][] covariance = [.. file.Required("covariance").Items().Select(Numbers)];
        if (!coefficients.Skip(1).Any(coefficient => coefficient != 0))
        {
            throw file.Required("coefficients").Error("give the constant and then at least one more coefficient.");
        }

        if (covariance.Length != coefficients.Length || covariance.Where((row, k) => row.Length != coefficients.Length || row[k] < 0).Any())
        {
            throw file.Required("covariance").Error("needs one row and one column for each coefficient, and no negative variance.");
        }

        double[] range = Numbers(file.Required("range")) is [var low, var high] && low < high
            ? [low, high]
            : throw file.Required("range").Error("expected [lowest x, highest x].");
        return new(file["origin"]?.Number() ?? 0, coefficients, covariance, range)
        {
            Dof = file["dof"]?.Positive(),
            X = file["x"]?.Text(),
            XUnit = file["xUnit"]?.Text(),
            Y = file["y"]?.Text(),
            YUnit = file["yUnit"]?.Text(),
            Source = file["source"]?.Text(),
            Date = Day("date"),
            Due = Day("due"),
        };
    }

    public string ToJson()
    {
        JsonSerializerOptions style = JsonStyle.Configure(new());
        (style.WriteIndented, style.DefaultIgnoreCondition) = (true, JsonIgnoreCondition.WhenWritingNull);
        return JsonSerializer.Serialize(this, style) + "\n";
    }

    public double At(double x) => Coefficients.Reverse().Aggregate((sum, coefficient) => (sum * (x - Origin)) + coefficient);

    public double SlopeAt(double x) =>
        Coefficients.Skip(1).Select((coefficient, k) => (k + 1) * coefficient * Math.Pow(x - Origin, k)).Sum();

    public double UncertaintyAt(double x) => Math.Sqrt(Math.Max(
        Covariance.SelectMany((row, a) => row.Select((cell, b) => cell * Math.Pow(x - Origin, a + b))).Sum(), 0));
}
