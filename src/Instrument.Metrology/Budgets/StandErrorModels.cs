namespace Instrument.Metrology.Budgets;

/// <summary>What a stand knows of one channel's errors.</summary>
/// <param name="Errors">Its terms.</param>
/// <param name="Unit">The unit of the channel, and of its own terms.</param>
/// <param name="DeviceUnit">For a channel without a scale, the unit that its device sends and its device's terms are in.</param>
public sealed record ChannelErrors(ErrorModel Errors, string? Unit, string? DeviceUnit);

/// <summary>A stand's knowledge of its channels' errors, for readings that did not bring it along.</summary>
/// <param name="Names">The channels that it is known to have.</param>
/// <param name="Find">Null for a name that it cannot have.</param>
public sealed record StandErrorModels(IReadOnlyList<string> Names, Func<string, ChannelErrors?> Find);
