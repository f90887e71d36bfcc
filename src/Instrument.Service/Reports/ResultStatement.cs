using System.Globalization;
using Instrument.Service.Alarms;
using Instrument.Service.Results;
using static Instrument.Service.Results.Notation;

namespace Instrument.Service.Reports;

/// <summary>A result in the words that JCGM 100, section 7.2.3, asks for.</summary>
internal static class ResultStatement
{
    public static string Value(ChannelResult result) => result.Mean is double mean ? PlusMinus(mean, Claim.Of(result)?.HalfWidth ?? 0, result.Unit) : "no valid readings";

    public static string[] Row(ReportedChannel channel) =>
    [
        channel.Result.Name,
        Value(channel.Result),
        Claim.Of(channel.Result) is { } claim ? $"{Coverage(claim.P, claim.K)}, {claim.Kind}" : "no uncertainty",
        string.Join(", ", channel.Result.Flags.Select(flag => flag.Code).Prepend(channel.Conformity?.Verdict.ToUpperInvariant()).OfType<string>().DefaultIfEmpty("none")),
    ];

    public static string Sentence(ChannelResult result)
    {
        if (result.Mean is not double mean || Claim.Of(result) is not { } claim)
        {
            return "No uncertainty can be stated for these readings; the flags say why.";
        }

        string relative = Math.Abs(mean) > claim.HalfWidth ? $" Relative to the mean, U is {Digits(claim.HalfWidth / Math.Abs(mean), 2)}." : "";
        string law = (claim.IsCombined ? null : result.Interval?.Method, claim.Nu) switch
        {
            ("calibrated", _) => "the calibrated law of error that the method describes",
            ("resolution", _) => "a uniform distribution over one step between codes",
            (_, double nu and < 1e4) => $"Student's t for {Digits(nu, 2)} degrees of freedom",
            _ => "a normal distribution",
        };
        (string symbol, string scope) = claim.IsCombined
            ? ("u_c", "U combines the scatter of the readings (type A) with the other contributions of the budget below.")
            : ("u", "U is type A only: it covers the scatter of the readings, and none of the instrument's own errors.");
        return $"The measurand is the mean level of this channel over the span of its readings ({Counts(result.NEff, result.N)}). "
            + $"The number after ± is the expanded uncertainty U = k {symbol}, with the standard uncertainty {symbol} = {Digits(claim.U, 2, result.Unit)} "
            + $"and the coverage factor k = {Digits(claim.K, 3)}. That factor follows from {law} and a coverage probability of {Percent(claim.P)}.{relative} {scope}";
    }

    /// <summary>A limit is exact, so it is written as the user gave it.</summary>
    public static string Limits(Conformity conformity, string? unit) => (conformity.Low, conformity.High) switch
    {
        (double low, double high) => $"Limits {Exact(low)} to {WithUnit(Exact(high), unit)}",
        (double low, null) => $"Lower limit {WithUnit(Exact(low), unit)}",
        (null, double high) => $"Upper limit {WithUnit(Exact(high), unit)}",
        _ => "Limit on U or drift",
    };

    private static string Exact(double limit) => limit.ToString("R", CultureInfo.InvariantCulture);
}
