using Instrument.Core.Yaml;
using Instrument.Service.Budgets;
using Instrument.Service.Configuration;

namespace Instrument.Service.Derived;

/// <summary>One entry of a stand file's <c>derived</c> section.</summary>
/// <param name="Channel">The keys that it has like any other channel.</param>
/// <param name="Errors">Its formula, constants and own type B terms.</param>
/// <param name="Clock">The input at whose readings it is worked out.</param>
/// <param name="Device">The device whose clock that is.</param>
internal sealed record DerivedDefinition(ChannelDefinition Channel, ErrorModel Errors, string Clock, string Device)
{
    public const int MostLevels = 16;

    public static readonly string[] Keys = ["formula", "align", .. ChannelDefinition.Keys.Except(["name", "field", "scale"])];

    public string Name => Channel.Name;

    /// <summary>In an order in which each comes after those that it uses.</summary>
    public static IReadOnlyList<DerivedDefinition> ReadAll(YamlValue stand, IReadOnlyList<DeviceEntry> devices) => new DerivedSection(stand, devices).Read();
}
