using Instrument.Core.Json;
using Instrument.Metrology.Results;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Measurements;

/// <summary>A result in the words that JCGM 100, section 7.2.3, asks for.</summary>
public static class ResultStatement
{
    public static string Value(MeasurementResult result) =>
        result.Mean is double mean ? PlusMinus(mean, result.KnownUncertainty?.Expanded ?? 0, result.Unit) : "no valid readings";

    public static string[] Row(ReportedChannel channel) =>
    [
        channel.Result.Name,
        Value(channel.Result),
        channel.Result.KnownUncertainty is { } stated ? $"{Coverage(stated.P, stated.K)}, {stated.Kind}" : "no uncertainty",
        string.Join(", ", channel.Result.Warnings.Select(flag => flag.Code)
            .Prepend(channel.Result.Conformity?.Verdict.Word().ToUpperInvariant()).OfType<string>().DefaultIfEmpty("none")),
    ];

    public static string Sentence(MeasurementResult result)
    {
        if (result.Mean is not double mean || result.KnownUncertainty is not { } stated)
        {
            return "No uncertainty can be stated for these readings; the flags say why.";
        }

        string relative = Relative(stated.Expanded, mean, result.Unit) is { } ratio ? $" Relative to the mean, U is {ratio}." : "";
        string law = (stated.IsCombined ? null : result.TypeA.Interval?.Method, stated.Nu) switch
        {
            ("calibrated", _) => "the calibrated distribution of the error that the method describes",
            ("resolution", _) => "a uniform distribution over one step between codes",
            (_, double nu and < 1e4) => $"Student's t for {Digits(nu, 2)} degrees of freedom",
            _ => "a normal distribution",
        };
        (string symbol, string scope) = stated.IsCombined
            ? ("u_c", "U combines the scatter of the readings (type A) with the other contributions of the budget below.")
            : ("u", "U is type A only: it covers the scatter of the readings, and none of the instrument's own errors.");
        return $"The measurand is the mean level of this channel over the span of its readings "
            + $"({Counts(result.TypeA.Interval?.NEff, result.N)}). "
            + $"The number after ± is the expanded uncertainty U = k {symbol}, with the "
            + $"standard uncertainty {symbol} = {Digits(stated.Standard, 2, result.Unit)} "
            + $"and the coverage factor k = {Digits(stated.K, 3)}. "
            + $"That factor follows from {law} and a coverage probability of {Percent(stated.P)}.{relative} {scope}";
    }
}
