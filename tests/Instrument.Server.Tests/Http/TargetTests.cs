using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.Recording;
using Instrument.Server.Scpi;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Http;

/// <summary>The channel vref is in V, and a stored measurement keeps the goal that it was given.</summary>
public sealed class TargetTests(RouteTests.Running running) : IClassFixture<RouteTests.Running>
{
    private readonly Served _served = running.Served;

    [Theory]
    [InlineData("2e-5", 2e-5, false)]
    [InlineData("\"2e-5\"", 2e-5, false)]
    [InlineData("\"20uV\"", 2e-5, false)]
    [InlineData("\"20 µV\"", 2e-5, false)]
    [InlineData("\"2ppm\"", 2e-6, true)]
    public async Task A_target_may_have_a_unit_over_http_and_scpi(string typed, double expected, bool isRelative)
    {
        using HttpResponseMessage answer = await _served.Post("api/channels/vref/measure", $$"""{"untilU": {{typed}}, "max": 0.1}""");
        ScpiSession scpi = new(_served.Service.Stand, _served.Service.Gate);
        await scpi.ExecuteAsync($"MEAS? vref,0.1,{typed.Trim('"')}", default);

        MeasurementStore store = new(_served.Service.Stand.Definition.Recording.Folder!);
        long overHttp = (await answer.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetInt64();
        Assert.All([overHttp, overHttp + 1], id =>
        {
            JsonNode goal = JsonNode.Parse(store.Find(id).Context)!["goal"]!;
            Assert.Equal((expected, isRelative), ((double)goal["untilU"]!, (bool)goal["untilUIsRelative"]!));
        });
    }

    [Theory]
    [InlineData("vref", "\"20uA\"", "is not in V")]
    [InlineData("vref", "\"1,5\"", "is not a number")]
    [InlineData("vref", "true", "is not a number")]
    [InlineData("vref", "\"-2mV\"", "must be above zero")]
    [InlineData("a/b <i>", "\"20uV\"", "is not known")]
    public async Task A_target_of_another_kind_is_refused(string channel, string typed, string why)
    {
        using HttpResponseMessage answer = await _served.Post("api/measurements", $$"""{"untilU": {{typed}}, "channels": ["{{channel}}"]}""");

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        Assert.Matches($"^untilU: (?!.*--).*{why}", (await answer.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString());
    }
}
