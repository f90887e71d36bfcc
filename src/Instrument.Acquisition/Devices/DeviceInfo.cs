namespace Instrument.Acquisition.Devices;

/// <summary>
/// Comes before the first block, and again if the identity or interval changes. The channels and their units never change:
/// readings in another unit become a gap.
/// </summary>
/// <param name="Identity">What the device calls itself, if it says.</param>
/// <param name="Channels">In the order of a block's channels. A source that measures nothing has none.</param>
/// <param name="Interval">Nominal seconds per slot; null where only <see cref="SamplingStatistics"/> can tell.</param>
/// <param name="Accuracy">The data sheet's limit for the range in use, before scaling, if the profile has one.</param>
public sealed record DeviceInfo(string? Identity, IReadOnlyList<DeviceChannel> Channels, double? Interval, Accuracy? Accuracy)
{
    /// <summary>
    /// Counts from 0, and goes up whenever the instrument or its rate changes. Readings of two epochs are not to be averaged together.
    /// It stays when an identity or an interval is first learned or refined.
    /// </summary>
    public long Epoch { get; init; }

    /// <summary>Why this epoch began.</summary>
    public EpochCause EpochCause { get; init; }
}

public enum EpochCause
{
    /// <summary>The device was started.</summary>
    Start,

    /// <summary>Another instrument answers on the port.</summary>
    Identity,

    /// <summary>Readings come at another rate.</summary>
    Rate,
}
