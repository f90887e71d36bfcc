namespace Instrument.Simulators.Signals;

/// <summary>Where a simulated device's readings come from.</summary>
internal interface IReadingSource
{
    /// <summary>Fills in one reading of each channel.</summary>
    void Next(Span<double> scan);
}
