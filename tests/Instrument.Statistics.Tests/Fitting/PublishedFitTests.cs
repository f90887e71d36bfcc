using System.Globalization;

namespace Instrument.Statistics.Tests;

public class PublishedFitTests
{
    private static readonly double[] OneToSix = [1, 2, 3, 4, 5, 6];
    private static readonly double[] Case1 = [3.3, 5.6, 7.1, 9.3, 10.7, 12.1];

    [Fact]
    public void The_thermometer_of_GUM_H3()
    {
        Regressor t = new("t", [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]) { Origin = 20 };
        double[] b = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160];
        FitResult fit = Fit.Polynomial(b, [t], new() { Independent = true });
        Is(fit.Terms[0].Estimate, -0.17120379, 0.00287760, 1e-8);
        Is(fit.Terms[1].Estimate, 0.00218270, 0.00066794, 1e-8);
        Is(fit.At([30]), -0.14937681, 0.00413860, 1e-8);
        Assert.Equal(9, fit.At([30]).Nu!.Value, 1e-5);

        FitResult common = Fit.Polynomial(b, [t], new() { Independent = true, CommonOffset = 0.005 });
        Is(common.Terms[0].Estimate, -0.17120379, 0.00576893, 1e-8);
        Is(common.Terms[1].Estimate, 0.00218270, 0.00066794, 1e-8);
        Assert.Equal(145.38, common.Terms[0].Estimate.Nu!.Value, 0.01);
    }

    [Fact]
    public void The_weighted_lines_of_ISO_TS_28037()
    {
        FitResult first = Fit.Polynomial(Case1, [new("x", OneToSix)], new() { Uncertainties = [.. Enumerable.Repeat(0.5, 6)] });
        Is(first, 1.866667, 0.465475, 1.757143, 0.119523, -0.05, 1.664762);
        Is(first.Inverse(10.5, 0.5), 4.913279, 0.322036, 1e-6);
        Is(first.At([3.5], 0.2), 8.016667, 0.406410, 1e-6);
        Is(
            Fit.Polynomial([3.2, 4.3, 7.6, 8.6, 11.7, 12.8], [new("x", OneToSix)], new() { Uncertainties = [0.5, 0.5, 0.5, 1, 1, 1] }),
            0.885232, 0.529708, 2.056962, 0.177892, -0.082278, 4.130802);
        Is(
            Fit.Polynomial([3.014, 5.225, 7.004, 9.061, 11.201, 12.762], [new("x", OneToSix)], new() { Independent = true }),
            1.172, 0.158875, 1.963571, 0.040795, -0.005825, null);
    }

    [Fact]
    public void The_line_of_ISO_TS_28037_with_uncertain_x()
    {
        Regressor x = new("x", [1.2, 1.9, 2.9, 4.0, 4.7, 5.9]) { Uncertainties = [.. Enumerable.Repeat(0.2, 6)] };
        FitResult fit = Fit.Polynomial([3.4, 4.4, 7.2, 8.5, 10.8, 13.5], [x], new() { Uncertainties = [0.2, 0.2, 0.2, 0.4, 0.4, 0.4] });
        Is(fit, 0.578822, 0.476421, 2.159657, 0.135548, -0.057717, 2.742677);
    }

    [Fact]
    public void The_lines_of_ISO_TS_28037_with_covariances()
    {
        double[][] blocks = Square(10, (a, b) => a / 5 != b / 5 ? 0 : (a < 5 ? 1 : 4) + (a == b ? 1 : 0));
        double[] y = [1.3, 4.1, 6.9, 7.5, 10.2, 12.0, 14.5, 17.1, 19.5, 21.0];
        Is(
            Fit.Polynomial(y, [new("x", [.. OneToSix, 7, 8, 9, 10])], new() { Covariance = blocks }),
            -0.645564, 1.272615, 2.201353, 0.201498, -0.166917, 2.073955);

        double[][] upper =
            [[0.5, 0, 0.25, 0, 0.25, 0, 0.25], [1.25, 1, 0, 0, 1, 1], [1.5, 0, 0.25, 1, 1.25], [1.25, 1, 1, 1], [1.5, 1, 1.25], [2.25, 2],
                [2.5]];
        Regressor x = new("x", [50.4, 99.0, 149.9, 200.4, 248.5, 299.7, 349.1])
        {
            Covariance = Square(7, (a, b) => upper[Math.Min(a, b)][Math.Abs(a - b)]),
        };
        Is(
            Fit.Polynomial(
                [52.3, 97.8, 149.7, 200.1, 250.4, 300.9, 349.2], [x], new() { Covariance = Square(7, (a, b) => a == b ? 5 : 1) }),
            0.342401, 2.056922, 1.001231, 0.009012, -0.012883, 1.771847);
    }

    [Theory]
    [InlineData("Norris", 0.884796396144373, new[] { -0.262323073774029, 0.232818234301152, 1.00211681802045, 4.29796848199937e-4 })]
    [InlineData("Pontius", 2.05177424076185e-4, new[]
    {
        6.73565789473684e-4, 1.07938612033077e-4, 7.32059160401003e-7, 1.57817399981659e-10, -3.16081871345029e-15, 4.86652849992036e-17,
    })]
    public void NIST_certified_values_to_ten_digits(string name, double s, double[] certified)
    {
        double[][] rows =
        [
            .. File.ReadLines(Outside.DataFile($"nist-strd/{name}.dat")).Skip(60).Where(line => line.Trim().Length > 0).Select(line =>
                Array.ConvertAll(
                    line.Split(' ', StringSplitOptions.RemoveEmptyEntries), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        Regressor x = new("x", [.. rows.Select(row => row[1])]) { Degree = (certified.Length / 2) - 1 };
        FitResult fit = Fit.Polynomial([.. rows.Select(row => row[0])], [x], new() { Independent = true });
        Near(s, fit.S, 1e-10);
        double[] found = [.. fit.Terms.SelectMany(term => new[] { term.Estimate.Value, term.Estimate.StandardUncertainty })];
        Assert.All(certified.Zip(found), pair => Near(pair.First, pair.Second, 1e-10));
    }

    private static double[][] Square(int size, Func<int, int, double> at) =>
        [.. Enumerable.Range(0, size).Select(a => Enumerable.Range(0, size).Select(b => at(a, b)).ToArray())];

    private static void Is(Estimate estimate, double value, double u, double within)
    {
        Assert.Equal(value, estimate.Value, within);
        Assert.Equal(u, estimate.StandardUncertainty, within);
    }

    private static void Is(FitResult fit, double a, double ua, double b, double ub, double covariance, double? chiSquare)
    {
        Is(fit.Terms[0].Estimate, a, ua, 1e-6);
        Is(fit.Terms[1].Estimate, b, ub, 1e-6);
        Assert.Equal(covariance, fit.Covariance[0][1], 1e-6);
        Assert.Equal(chiSquare ?? -1, fit.ChiSquare ?? -1, 1e-6);
    }
}
