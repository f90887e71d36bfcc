using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Instrument.EndToEnd.Tests.Released;

public class CommandJsonTests
{
    [Theory]
    [InlineData("analyze", "analyze examples/readings/vref.csv --allan --spectrum --target 1e-7 --type-b certificate=2e-6,k=2")]
    [InlineData("analyze-correlation", "analyze examples/budgets/impedance.csv --correlation")]
    [InlineData("combine", "combine examples/budgets/transducer.yaml --trials 10000")]
    [InlineData("propagate", "propagate examples/budgets/force.csv --type-b normal=2+1.5% --step rms --trials 100")]
    [InlineData("measure", "measure --profile simulator --set rate=2000 --signal mean=10,ar=0.01:0.8 --count 400 --low 9 --type-b u=1%")]
    [InlineData("profiles", "profiles keysight-34401a")]
    public async Task A_command_prints_the_released_fields(string name, string command)
    {
        ProcessStartInfo start = new(Golden.Program, [.. command.Split(' '), "--json"]) { WorkingDirectory = Repository.Root };
        using Child program = new(start);

        Golden.Check(name, (await program.Exit()).Json().GetRawText());
    }

    [Theory]
    [InlineData("""{"a": 1}""", """{"a": 1, "b": 2}""", true)]
    [InlineData("""{"a": 1}""", """{"A": 1}""", false)]
    [InlineData("""{"a": 1}""", """{"a": 1.00001}""", false)]
    [InlineData("""{"a": null}""", "{}", false)]
    [InlineData("""{"a": [1, 2]}""", """{"a": [1]}""", false)]
    [InlineData("""{"text": "old"}""", """{"text": "new"}""", true)]
    [InlineData("""{"text": "old"}""", """{"text": 1}""", false)]
    [InlineData("""{"alarms": ["a"]}""", """{"alarms": ["b"]}""", false)]
    public void The_comparison_allows_only_additions_and_new_wording(string was, string now, bool isKept) =>
        Assert.Equal(isKept, !Golden.Differences(JsonNode.Parse(was), JsonNode.Parse(now), "", onlyTypes: false).Any());
}
