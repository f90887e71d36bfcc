using Instrument.Core.Yaml;

namespace Instrument.Core.Stands;

/// <summary>What a report says of the stand, in the user's own words.</summary>
public sealed record StandDetails(string Name, string? DeviceUnderTest, string? Operator, string? Ambient)
{
    public static StandDetails Read(YamlValue stand) => new(
        stand["name"]?.Name() ?? Environment.MachineName,
        stand["deviceUnderTest"]?.Text(),
        stand["operator"]?.Text(),
        stand["ambient"]?.Text());
}
