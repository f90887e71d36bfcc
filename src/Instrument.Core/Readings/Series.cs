using Instrument.Core.Text;

namespace Instrument.Core.Readings;

/// <summary>A channel under one setup. Readings of different series are not to be averaged together.</summary>
/// <param name="Channel">The channel's name.</param>
/// <param name="Unit">Its unit, if known.</param>
/// <param name="Device">The device that feeds it.</param>
/// <param name="Fingerprint">Changes whenever the profile, its settings or the scaling do.</param>
public sealed record Series(string Channel, string? Unit, string Device, string Fingerprint)
{
    /// <summary>With the fingerprint of a text that holds the whole setup.</summary>
    public static Series Of(string channel, string? unit, string device, string setup) => new(channel, unit, device, Digest.Of(setup));
}
