namespace Instrument.Statistics;

/// <summary>A type A coverage interval around the mean.</summary>
/// <param name="Method">calibrated, ftz, dorozhovets-warsza or known-acf; resolution for constant readings with a known step.</param>
/// <param name="P">The coverage probability.</param>
/// <param name="U">The standard uncertainty.</param>
/// <param name="K">The coverage factor, half-width / u.</param>
/// <param name="HalfWidth">The expanded uncertainty.</param>
/// <param name="Nu">The degrees of freedom at which Student's t equals k, for use in a budget; null stands for infinity.</param>
public sealed record Interval(string Method, double P, double U, double K, double HalfWidth, double? Nu);

/// <summary>The estimators of a mean's interval.</summary>
public enum IntervalMethod
{
    /// <summary>An average over noise spectra, weighted by their likelihood.</summary>
    Calibrated,

    /// <summary>Warsza and Zięba's sum of the autocorrelation to its first transit through zero.</summary>
    Ftz,

    /// <summary>Dorozhovets and Warsza's variant of that sum.</summary>
    DorozhovetsWarsza,
}
