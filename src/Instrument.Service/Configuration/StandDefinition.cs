using Instrument.Core.Yaml;
using Instrument.Service.Derived;
using Instrument.Service.Fleet;
using Instrument.Service.Http;
using Instrument.Service.Scpi;

namespace Instrument.Service.Configuration;

/// <summary>A stand file, checked. docs/stand.md describes every key.</summary>
internal sealed record StandDefinition
{
    public static readonly string[] Keys = ["name", "deviceUnderTest", "operator", "ambient", "refresh", "devices", "constants", "derived", "recording", "http", "scpi", "mqtt"];

    /// <summary>The file as it was read, for the recording.</summary>
    public required string Text { get; init; }

    public required StandDetails Details { get; init; }

    /// <summary>The wanted time between results.</summary>
    public required TimeSpan Refresh { get; init; }

    public required IReadOnlyList<DeviceEntry> Devices { get; init; }

    /// <summary>Each after those that it uses.</summary>
    public IReadOnlyList<DerivedDefinition> Derived { get; init; } = [];

    public required RecordingSettings Recording { get; init; }

    public required HttpSettings Http { get; init; }

    public ScpiSettings? Scpi { get; init; }

    public MqttSettings? Mqtt { get; init; }

    public static StandDefinition Load(string path) => Parse(YamlFile.ReadText(path), path);

    public static StandDefinition Demo()
    {
        using StreamReader text = new(typeof(StandDefinition).Assembly.GetManifestResourceStream("demo.yaml")!);
        return Parse(text.ReadToEnd(), "demo.yaml");
    }

    public static StandDefinition Parse(string text, string path)
    {
        YamlValue stand = YamlFile.Parse(text, path).AllowKeys(Keys);
        StandDetails details = StandDetails.Read(stand);
        List<DeviceEntry> devices = ReadDevices(stand.Required("devices"));
        return new()
        {
            Text = text,
            Details = details,
            Refresh = stand["refresh"]?.Interval(least: 0.05, most: 10) ?? TimeSpan.FromMilliseconds(250),
            Devices = devices,
            Derived = DerivedDefinition.ReadAll(stand, devices),
            Recording = RecordingSettings.Read(stand["recording"], path),
            Http = HttpSettings.Read(stand["http"]),
            Scpi = stand["scpi"] is { } scpi ? ScpiSettings.Read(scpi) : null,
            Mqtt = stand["mqtt"] is { } mqtt ? MqttSettings.Read(mqtt, details.Name) : null,
        };
    }

    private static List<DeviceEntry> ReadDevices(YamlValue list)
    {
        List<DeviceEntry> devices = [];
        HashSet<string> channels = [];
        foreach (YamlValue item in list.Items())
        {
            DeviceEntry entry = DeviceEntry.Read(item);
            if (devices.Exists(other => other.Name == entry.Name))
            {
                throw item.Error($"another device is already named '{entry.Name}'. Give each its own 'name'.");
            }

            if (devices.Find(other => Collide(other.Device, entry.Device)) is { } sharing)
            {
                throw item.Required("port").Error($"'{sharing.Name}' is on {entry.Device.Port} too. Devices can share a port only on a bus, each with its own 'address'.");
            }

            foreach ((ChannelDefinition channel, YamlValue place) in entry.Channels.Zip(item["channels"]?.Items() ?? []).Where(pair => !channels.Add(pair.First.Name)))
            {
                throw place.Error($"another channel is already named '{channel.Name}'. Give each its own name.");
            }

            devices.Add(entry);
        }

        return devices.Count > 0 ? devices : throw list.Error("the list is empty. Add a device with its 'profile' and 'port'.");
    }

    private static bool Collide(Acquisition.DeviceDefinition one, Acquisition.DeviceDefinition other) =>
        !one.Profile.IsSimulator && one.Port == other.Port && (one.Address is null || other.Address is null || one.Address == other.Address);
}
