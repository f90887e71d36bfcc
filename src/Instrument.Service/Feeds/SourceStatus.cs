using Instrument.Acquisition.Devices;

namespace Instrument.Service.Feeds;

/// <summary>How the source of some readings is doing.</summary>
/// <param name="State">Its state.</param>
/// <param name="Message">What happened to it last, and what to do.</param>
/// <param name="Timing">Its sampling as measured.</param>
internal sealed record SourceStatus(DeviceState State, string Message, SamplingStatistics? Timing = null)
{
    /// <summary>Waiting will not help.</summary>
    public bool NeedsUser { get; init; }

    public bool HasFailed => State is not (DeviceState.Connecting or DeviceState.Running);

    public string StateName => State.ToString().ToLowerInvariant();
}
