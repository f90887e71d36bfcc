using Instrument.Acquisition;
using Instrument.Storage.Recording;

namespace Instrument.Service.Feeds;

/// <summary>Takes one channel's readings, from one thread at a time. It need not know what they come from.</summary>
internal interface IReadingSink
{
    /// <summary>Readings in consecutive slots, valid during the call only: NaN for an invalid one, +∞ for an overload.</summary>
    void Add(Stamp stamp, ReadOnlySpan<double> readings);

    /// <summary>Counts readings that never came. The next stamp shows where they are missing.</summary>
    void Lose(long readings);
}

/// <summary>How the source of some readings is doing.</summary>
/// <param name="State">Its state.</param>
/// <param name="Message">What happened to it last, and what to do.</param>
/// <param name="Timing">Its sampling as measured.</param>
internal sealed record SourceStatus(DeviceState State, string Message, Timing? Timing = null)
{
    /// <summary>Waiting will not help.</summary>
    public bool NeedsUser { get; init; }

    public bool HasFailed => State is not (DeviceState.Connecting or DeviceState.Running);

    public string StateName => State.ToString().ToLowerInvariant();
}
