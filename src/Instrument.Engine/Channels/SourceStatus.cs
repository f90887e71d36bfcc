using Instrument.Acquisition.Devices;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Engine.Channels;

/// <summary>How the source of some readings is doing.</summary>
/// <param name="State">Its state.</param>
/// <param name="Message">What happened to it last, and what to do.</param>
internal sealed record SourceStatus(DeviceState State, string Message)
{
    public static SourceStatus Connecting { get; } = new(DeviceState.Connecting, "Connecting.");

    /// <summary>Waiting will not help.</summary>
    public bool NeedsUser { get; init; }

    /// <summary>Its sampling as measured.</summary>
    public SamplingStatistics? Sampling { get; init; }

    /// <summary>The seconds per reading that it states.</summary>
    public double? NominalInterval { get; init; }

    /// <summary>How long it may take over a reading without being at fault, in seconds.</summary>
    public double Timeout { get; init; }

    public double? Interval => NominalInterval ?? Sampling?.Interval;

    public bool HasFailed => State is not (DeviceState.Connecting or DeviceState.Running);

    public Flag? SamplingFlag() => Sampling switch
    {
        { PolledTooFast: true } => SourceFlags.Irregular("The device is asked for readings faster than it makes them"),
        { IsIrregular: true } =>
            SourceFlags.Irregular(Invariant($"The time between readings varies by {Sampling.Jitter / Sampling.Interval:P0}")),
        _ => null,
    };
}
