namespace Instrument.Acquisition.Devices;

/// <summary>The sampling as measured; sent about once a second, and at the end.</summary>
/// <param name="Interval">Mean seconds a slot.</param>
/// <param name="Jitter">Standard deviation of the interval in seconds. For a stream it includes the delays of the link.</param>
/// <param name="IsIrregular">The instants of sampling are known, and scatter by more than a quarter of the interval.</param>
/// <param name="PolledTooFast">The device is asked for readings faster than it converts them.</param>
public sealed record SamplingStatistics(double Interval, double Jitter, bool IsIrregular, bool PolledTooFast);
