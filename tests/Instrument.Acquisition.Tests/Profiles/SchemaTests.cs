using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Instrument.Core.Yaml;
using Json.Schema;

namespace Instrument.Acquisition.Tests.Profiles;

public class SchemaTests
{
    private static readonly string SchemaText = File.ReadAllText(Repository.File("schemas/profile.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Fact]
    public void Every_shipped_profile_passes() =>
        Assert.All(ProfileCatalog.Names, name => Assert.True(Passes(ProfileCatalog.ShippedText(name)!)));

    [Theory]
    [InlineData("protocol: scpi\nqeury: READ?")]
    [InlineData("protocol: lines\nregisters: []")]
    [InlineData("protocol: lines\nserial: { format: 9N1 }")]
    public void A_wrong_profile_fails(string text) => Assert.False(Passes(text));

    [Fact]
    public void The_schema_and_the_manual_know_the_keys_that_the_program_does()
    {
        JsonNode schema = JsonNode.Parse(SchemaText)!;
        string manual = File.ReadAllText(Repository.File("docs/profiles.md"));

        Assert.Equal(Profile.CommonKeys.Order(), schema["properties"]!.AsObject().Select(key => key.Key).Order());
        Assert.All(Simulated.Drivers.All, protocol =>
        {
            Assert.Equal(protocol.Keys.Order(), schema["$defs"]![protocol.Name]!["properties"]!.AsObject().Select(key => key.Key).Order());
            Assert.All(protocol.Keys.Concat(Profile.CommonKeys), key => Assert.Contains($"`{key}`", manual, StringComparison.Ordinal));
        });
    }

    private static bool Passes(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(YamlFile.Parse(yaml, "test")))).IsValid;

    private static object ToJson(YamlValue value) => value.IsMap ? value.Entries().ToDictionary(entry => entry.Key, ToJson)
        : value.IsList ? value.Items().Select(ToJson).ToArray()
        : Number.TryParse(value.Text(), out double number) ? number
        : bool.TryParse(value.Text(), out bool flag) ? flag
        : value.Text();
}
