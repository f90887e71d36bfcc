using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Instrument.Engine.Snapshots;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Http;

public sealed class AgreementTests
{
    private static readonly string[] Names = ["a", "b"];

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Tiles_downloads_and_reports_agree_after_resets_nulls_and_edits_at_random()
    {
        (Random random, int[] gains, double[] zeros) = (new(20), [1, 2], [0, 0]);
        string Yaml() =>
            "devices: [{ name: sim, profile: simulator, settings: { rate: 500 }, signals: [mean=10 white=0.01, mean=10 white=0.01], "
            + $"channels: [{string.Join(", ", Names.Select((name, index) => $"{{ name: {name}, scale: {{ gain: {gains[index]} }} }}"))}] }}]";
        await using Served served = await Served.Start(Yaml());
        await served.HasReadings();
        int[] actions = [0, 1, 2, 0, 1, 2];
        random.Shuffle(actions);
        foreach (int action in actions)
        {
            int index = random.Next(Names.Length);
            DateTimeOffset? before = served.Service.Stand[Names[index]].Snapshot!.Run.Since;
            if (action == 0)
            {
                (await served.Post($"api/channels/{Names[index]}/reset")).EnsureSuccessStatusCode();
            }
            else if (action == 1)
            {
                // Noise may by chance look unsteady, and then the zero is refused.
                await Wait.Until(async () => (await served.Post($"api/channels/{Names[index]}/null", """{"count": 100}""")).IsSuccessStatusCode);
                zeros[index] = 10 * gains[index];
            }
            else
            {
                (gains[index], zeros[index]) = (gains[index] + 2, 0);
                File.WriteAllText(served.File, Yaml());
            }

            await Wait.Until(() => served.Service.Stand[Names[index]].Snapshot?.Run is { N: > 50 } run && run.Since > before);
            await Compare(served, gains, zeros);
        }
    }

    private static double Number(string text) =>
        double.Parse(text.Replace(" ", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);

    private static async Task Compare(Served served, int[] gains, double[] zeros)
    {
        string[][] rows = [];
        await Wait.Until(async () =>
        {
            string csv = await served.Client.GetStringAsync("api/readings.csv?view=run");
            rows = [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Skip(1)
                .Select(row => row.Split(','))];
            return rows.Count(row => row is [_, not "", not ""]) > 50;
        });
        JsonElement tiles = (await served.Get("dashboard/panel")).GetProperty("tiles");
        string report = await served.Client.GetStringAsync("api/report.html?view=run");
        MatchCollection reported = Regex.Matches(report, """<p class="result">(-?[\d. ]+)""");
        Assert.Equal(Names.Length, reported.Count);
        foreach ((int index, ChannelSnapshot channel) in served.Service.Stand.Snapshot.Channels.Index())
        {
            string[][] own = [.. rows.Where(row => row[index + 1] != "")];
            double net = (10 * gains[index]) - zeros[index];
            Assert.Equal(
                channel.Run.Since!.Value, DateTimeOffset.Parse(own[0][0], CultureInfo.InvariantCulture), TimeSpan.FromMilliseconds(0.9));
            Assert.All(own, row => Assert.Equal(10 * gains[index], Number(row[index + 1]), 1.0));
            Assert.Equal(net, Number(tiles[index].GetProperty("run").GetProperty("value").GetString()!), 0.1);
            Assert.Equal(net, Number(reported[index].Groups[1].Value), 0.1);

            // Only a reading that was in transit at a null is in the run and not in its report.
            string section = report[reported[index].Index..].Split("</section>")[0];
            Assert.All(Regex.Matches(section, @"at (\S+), so only the readings since then"), cut => Assert.True(
                DateTimeOffset.Parse(cut.Groups[1].Value, CultureInfo.InvariantCulture) > channel.Run.Since.Value.AddMilliseconds(-0.5), cut.Value));
        }
    }
}
