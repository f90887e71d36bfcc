using System.Text.Json.Serialization;

namespace Instrument.Server.Setup;

/// <summary>What a report says of the stand, as the stand file has it. An empty text removes its key.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DetailsForm(string? Name, string? DeviceUnderTest, string? Operator, string? Ambient)
{
    public static DetailsForm Of(YamlSpan stand) =>
        new(stand.Child("name")?.Text, stand.Child("deviceUnderTest")?.Text, stand.Child("operator")?.Text, stand.Child("ambient")?.Text);

    public string WriteInto(string text) => YamlEdit.Fill(
        text, [], [(["name"], Name), (["deviceUnderTest"], DeviceUnderTest), (["operator"], Operator), (["ambient"], Ambient)]);
}
