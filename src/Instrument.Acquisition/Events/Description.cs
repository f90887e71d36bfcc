using Instrument.Acquisition.Profiles;

namespace Instrument.Acquisition.Events;

/// <summary>
/// Comes before the first block, and again if the identity or interval changes. The channels and their units never change:
/// readings in another unit become a gap.
/// </summary>
/// <param name="Identity">What the device calls itself, if it says.</param>
/// <param name="Channels">In the order of a block's channels.</param>
/// <param name="Interval">Nominal seconds a slot; null where only <see cref="Timing"/> can tell.</param>
/// <param name="Accuracy">The data sheet's limit for the range in use, before scaling, if the profile has one.</param>
internal sealed record Description(string? Identity, IReadOnlyList<DeviceChannel> Channels, double? Interval, Accuracy? Accuracy) : DeviceEvent;

/// <param name="Name">Unique within the device.</param>
/// <param name="Unit">Empty if unknown.</param>
internal sealed record DeviceChannel(string Name, string Unit);
