using Instrument.Metrology.Settings;

namespace Instrument.Engine.Definitions;

/// <summary>A channel that is worked out from others, reading by reading.</summary>
/// <param name="Channel">Its name, and what it has like any other channel.</param>
/// <param name="Formula">Such as <c>voltage * current</c>.</param>
public sealed record DerivedDefinition(ChannelDefinition Channel, string Formula)
{
    /// <summary>Where inputs come from several devices, the one at whose readings the others are taken.</summary>
    public string? Align { get; init; }

    /// <summary>Whether its window is as long as its first input's, whatever <see cref="Channel"/> says.</summary>
    public bool InheritsWindow { get; init; } = Channel.Window == ChannelDefinition.DefaultWindow;
}
