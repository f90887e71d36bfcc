namespace Instrument.Statistics;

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
