using Instrument.Metrology.Results;

namespace Instrument.Reports.Measurements;

/// <summary>The method in a few paragraphs: those that the results in hand have used.</summary>
internal static class MethodText
{
    private const string Cleaning =
        "Invalid readings never count, and a hole keeps the later readings in their place in time. "
        + "Unless the command says otherwise, three things are taken out first. "
        + "An outlier lies further from the fit than a limit set from the robust spread and the number of readings. "
        + "A trend is a least-squares polynomial of degree 3 at most, removed so that the mean is unchanged. A tone is a sinusoid fitted by least squares. "
        + "A trend or a tone is removed only where it stands out of noise with the autocorrelation of these readings.";

    private const string FirstZero =
        "Readings that resemble their neighbours carry less information than their number suggests, so s/√n understates the uncertainty of their mean. "
        + "With r_k the autocorrelation at lag k and n_c the last lag before it first fails to be "
        + "positive, n_eff = n / (1 + 2 Σ (1 − k/n) r_k) and ν_eff = n / (1 + 2 Σ r_k²) − 1, "
        + "summed from k = 1 to n_c. Then u_A = k_b s/√n with k_b = √((n − 1) / (n_eff − 1)), and s_a = k_a s with k_a = √(n_eff (n − 1) / (n (n_eff − 1))). "
        + "This is the first-zero estimate of Warsza and Zięba (2012), given for every channel so that it can be checked by hand.";

    private const string Combination =
        "In a budget, each contribution is a standard uncertainty in the result's unit, with its sensitivity coefficient applied; "
        + "terms that are correlated stand in one line. "
        + "u_c is the root of the sum of their squares, and ν_eff follows from the Welch-Satterthwaite formula (JCGM 100, section 5 and annex G).";

    private const string Hash =
        "A channel's SHA-256 is that of its valid raw readings in time order, outliers included, "
        + "each as an IEEE 754 double of 8 bytes with the least significant byte first. "
        + "In Python, for a list x of them: hashlib.sha256(struct.pack(f'<{len(x)}d', *x)).hexdigest(). "
        + "For a recording, instrument export gives those very numbers.";

    public static IEnumerable<string> For(IEnumerable<MeasurementResult> results) =>
        [Cleaning, FirstZero, .. results.Select(result => result.TypeA.Interval?.Method).Distinct().Select(Interval).OfType<string>(),
            .. results.Where(result => result.Budget is not null).Take(1).Select(_ => Combination), Hash];

    private static string? Interval(string? method) => method switch
    {
        "calibrated" => "The calibrated interval is stated in its place, because the first-zero one is too narrow on short records and under slow noise. "
            + "It weighs a family of noise spectra by how well each explains the slowest variations of the record. "
            + "Each spectrum gives a Student distribution for the error of the mean; "
            + "u is the standard deviation of their weighted mixture, and the interval holds the stated share of it. "
            + "Where the readings wander, it says how well the next record of the same length will agree.",
        "ftz" => "The ftz interval is that estimate: u = u_A, and k is Student's t for ν_eff degrees of freedom.",
        "dorozhovets-warsza" => "The dorozhovets-warsza interval divides lag k by n − k in place of n, "
            + "sums no further than n/4, and takes u = s/√n_eff with n_eff − 1 degrees of freedom.",
        "known-acf" => "The known-acf interval uses the same formulas with the autocorrelation that the command states, in place of the estimated one.",
        "resolution" => "The resolution interval is for readings that do not vary: u is the step between the instrument's codes over √12.",
        _ => null,
    };
}
