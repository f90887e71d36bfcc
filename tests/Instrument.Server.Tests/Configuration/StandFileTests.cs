using System.Net;
using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Core.Yaml;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Settings;
using Instrument.Server.Hosting;
using Instrument.Server.Http;
using Instrument.Server.Mqtt;
using Instrument.Server.Notifications;
using Instrument.Server.Scpi;
using Instrument.Server.Tests.Hosting;
using Json.Schema;

namespace Instrument.Server.Tests.Configuration;

public class StandFileTests
{
    private const string Simulated = "devices: [{ profile: simulator }]\n";

    private static readonly string SchemaText = File.ReadAllText(Repository.File("schemas/stand.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.File("examples/stands")).Select(path => Path.GetFileName(path))];

    [Fact]
    public void Every_key_but_the_profile_and_port_has_a_default()
    {
        ServiceDefinition stand = ServiceDefinition.Parse(
            "devices: [{ profile: arduino-lines, port: /dev/ttyACM0, channels: [{ name: strain }] }]", "/lab/stand.yaml", Served.Drivers);

        Assert.Equal(new IPEndPoint(IPAddress.Loopback, 5180), stand.Http.Listen);
        Assert.Equal((Path.GetFullPath("/lab/instrument-data"), 4096), (stand.Stand.Recording.Folder, stand.Stand.Devices[0].Channels[0].Window));
        Assert.Equal((null, null), (stand.Scpi, stand.Mqtt));
    }

    [Theory]
    [InlineData("devises: []", "stand.yaml:1: unknown key 'devises'. Did you mean 'devices'?")]
    [InlineData("devices: []", "the list is empty")]
    [InlineData("devices:\n  - profile: simulator\n    channels:\n      - { name: a, windw: 5 }", "stand.yaml:4: unknown key 'windw'. Did you mean 'window'?")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: a, window: 0 }] }]", "window: '0' is not a whole number from 2")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: a, limits: { low: '1,5' } }] }]", "'1,5' is not a number")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: a, limits: { low: 1,5 } }] }]", "unknown key '5'")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: a, limits: { low: 2, high: 1 } }] }]", "high: must be above 'low'")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: a, limits: { low: 1, high: 2, hysteresis: 1 } }] }]", "could never end")]
    [InlineData("devices: [{ profile: simulator, channels: [{ name: \"a\\e[2J\" }] }]", "on one line")]
    [InlineData("devices:\n  - { name: x, profile: simulator, channels: [a] }\n  - { name: y, profile: simulator, channels: [a] }",
        "stand.yaml:3: channels: another channel")]
    [InlineData("devices: [{ profile: simulator }, { profile: simulator }]", "another device is already named 'simulator'")]
    [InlineData("devices: [{ name: x, profile: arduino-lines, port: COM3 }, { name: y, profile: arduino-lines, port: COM3 }]", "'x' is on COM3 too")]
    [InlineData("devices: [{ profile: simulator, certificate: { date: 01/02/2026 } }]", "not a date")]
    [InlineData(Simulated + "recording: { maxSize: 500 }", "stand.yaml:2: maxSize: '500' is not a size")]
    [InlineData(Simulated + "recording: { keepReadings: 9d, keepResults: 1d }", "at least as long")]
    [InlineData(Simulated + "http: { listen: 'stand.example:80' }", "not an address")]
    [InlineData(Simulated + "http: { key: a.key }", "'certificate' is missing")]
    [InlineData(Simulated + "scpi: { listen: '0.0.0.0:5025' }", "List those that may connect")]
    [InlineData(Simulated + "scpi: { listen: '0.0.0.0:5025', allow: ['10.5'] }", "neither an IP address")]
    [InlineData(Simulated + "mqtt: { broker: 'mqtt://me:secret@host' }", "must hold no password")]
    [InlineData(Simulated + "mqtt: { broker: 'mqtt://host', authority: ca.crt }", "no effect without TLS")]
    [InlineData(Simulated + "mqtt: { broker: 'mqtt://host', topic: 'lab/#' }", "cannot be empty or hold")]
    public void A_wrong_stand_file_is_told_where_and_what(string yaml, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => ServiceDefinition.Parse(yaml, "stand.yaml", Served.Drivers)).Message);

    [Theory]
    [MemberData(nameof(Examples))]
    public void Each_example_is_valid_to_the_program_and_to_the_schema(string name)
    {
        string path = Repository.File($"examples/stands/{name}");

        Assert.Equal(YamlFile.Load(path)["devices"]!.Items().Count, ServiceDefinition.Load(path, Served.Drivers).Stand.Devices.Count);
        Assert.True(IsValid(YamlFile.Load(path)));
        Assert.False(IsValid(YamlFile.Parse(File.ReadAllText(path).Replace("profile:", "profil:"), name)));
    }

    [Fact]
    public void The_schema_and_the_manual_have_exactly_the_keys_that_the_program_reads()
    {
        string manual = File.ReadAllText(Repository.File("docs/stand.md"));
        (string Path, IEnumerable<string> Keys)[] sections =
        [
            ("", StandFile.Keys),
            ("$defs/device", StandFile.DeviceKeys),
            ("$defs/device/properties/certificate", CalibrationStatus.Keys),
            ("$defs/channel", ChannelReader.Keys),
            ("$defs/scale", ScaleReader.Keys),
            ("$defs/limits", LimitsReader.Keys),
            ("properties/recording", StandFile.RecordingKeys),
            ("$defs/derived", StandFile.DerivedKeys),
            ("properties/http", HttpSettings.Keys),
            ("properties/scpi", ScpiSettings.Keys),
            ("properties/mqtt", MqttSettings.Keys),
            ("properties/notify/items", NotifySettings.Keys),
        ];

        foreach ((string path, IEnumerable<string> keys) in sections)
        {
            JsonElement section = $"{path}/properties".Split('/', StringSplitOptions.RemoveEmptyEntries)
                .Aggregate(JsonSerializer.Deserialize<JsonElement>(SchemaText), (parent, name) => parent.GetProperty(name));
            Assert.Equal(keys.Order(), section.EnumerateObject().Select(key => key.Name).Order());
            Assert.All(keys, key => Assert.Matches($@"`[^`]*\b{key}\b[^`]*`", manual));
        }
    }

    private static bool IsValid(YamlValue stand) => Schema.Evaluate(JsonSerializer.SerializeToElement(PlainYaml.Of(stand))).IsValid;
}
