using Instrument.Acquisition;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Engine.StandFiles;
using Instrument.Server.Http;
using Instrument.Server.Mqtt;
using Instrument.Server.Notifications;
using Instrument.Server.Scpi;

namespace Instrument.Server.Hosting;

/// <summary>A whole stand file: the stand, and the ways by which the service answers and reports.</summary>
public sealed record ServiceDefinition(StandDefinition Stand, HttpSettings Http)
{
    internal ScpiSettings? Scpi { get; init; }

    internal MqttSettings? Mqtt { get; init; }

    public IReadOnlyList<NotifySettings> Notify { get; init; } = [];

    /// <summary>The files of the calibrations that the dashboard offers.</summary>
    public IReadOnlyList<string> Plans { get; init; } = [];

    public static ServiceDefinition Load(string path, DriverRegistry drivers) => Parse(YamlFile.ReadText(path), path, drivers);

    public static ServiceDefinition Parse(string text, string path, DriverRegistry drivers, bool mayBeEmpty = false)
    {
        StandDefinition stand = StandFile.Parse(text, path, drivers, mayBeEmpty);
        YamlValue yaml = YamlFile.Parse(text, path);
        return new(stand, HttpSettings.Read(yaml["http"]))
        {
            Scpi = yaml["scpi"] is { } scpi ? ScpiSettings.Read(scpi) : null,
            Mqtt = yaml["mqtt"] is { } mqtt ? MqttSettings.Read(mqtt, stand.Details.Name) : null,
            Plans = [.. yaml["plans"]?.Items().Select(plan => plan.FullPath()) ?? []],
            Notify = [.. yaml["notify"]?.Items().Select(NotifySettings.Read) ?? []],
        };
    }
}

/// <summary>Where a service's definition came from, so that edits can be applied.</summary>
/// <param name="Watch">Notices them.</param>
/// <param name="Load">Reads the definition again.</param>
public sealed record DefinitionSource(StandFileWatch Watch, Func<ServiceDefinition> Load)
{
    /// <summary>The stand file, if the dashboard may edit it.</summary>
    public string? Path { get; init; }

    public DriverRegistry Drivers { get; init; } = DriverRegistry.Standard;
}
