using System.Net;
using System.Text.Json.Nodes;
using Instrument.Core.Yaml;
using Instrument.Engine;
using Instrument.Engine.Events;
using Instrument.Engine.StandFiles;
using Instrument.Engine.Tests.Stands;
using Instrument.Server.Notifications;
using Instrument.Server.Tests.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Server.Tests.Notifications;

public sealed class HeartbeatTests
{
    private const string Yaml = """
        name: bench
        devices: [{ profile: simulator, channels: [{ name: a, limits: { staleAfter: 1h } }] }]
        recording: { enabled: false }
        """;

    [Fact]
    public async Task A_heartbeat_comes_at_the_start_and_on_time_counts_the_alarms_and_does_not_pile_up()
    {
        (FakeTimeProvider clock, int port) = (new(), Loopback.FreePort());
        ScriptedDevice device = new(clock);
        device.Send([1, 2, 3]);
        await using Stand stand =
            Stand.Start(StandFile.Parse(Yaml, "stand.yaml", Served.Drivers), new() { Time = clock, StartDevice = _ => device });
        using HttpListener hook = new() { Prefixes = { $"http://127.0.0.1:{port}/" } };
        hook.Start();
        DateTimeOffset start = clock.GetUtcNow();
        NotifySettings target = NotifySettings.Read(YamlFile.Parse($"{{ webhook: 'http://127.0.0.1:{port}/', heartbeat: 2s }}", "stand.yaml"));
        await using Notifier notifier = new([target], stand);

        // The receiver keeps the first one waiting while two more fall due.
        HttpListenerContext first = await hook.GetContextAsync().WaitAsync(Wait.Deadline);
        await StepUntil(() => clock.GetUtcNow() >= start.AddSeconds(4.5));
        Assert.Equal(("heartbeat", "cleared", "bench: running, with no alarm.", 0), await Answer(first));

        stand.SetAlarm(AlarmKind.Configuration, "It is wrong.");
        Assert.Equal("configuration", (await Next()).Kind);
        (string? kind, string? state, string? text, double seconds) = await Next();
        Assert.Equal(("heartbeat", "raised", "bench: running, with 1 alarm.", 0), (kind, state, text, seconds % 2));
        Assert.True(seconds >= 6, $"{seconds}");

        Task StepUntil(Func<bool> condition) => Wait.Until(() =>
        {
            bool isMet = condition();
            clock.Advance(TimeSpan.FromMilliseconds(isMet ? 0 : 250));
            return isMet;
        });

        async Task<(string? Kind, string? State, string? Text, double Seconds)> Next()
        {
            Task<HttpListenerContext> coming = hook.GetContextAsync();
            await StepUntil(() => coming.IsCompleted);
            return await Answer(await coming);
        }

        async Task<(string? Kind, string? State, string? Text, double Seconds)> Answer(HttpListenerContext request)
        {
            JsonNode json = (await JsonNode.ParseAsync(request.Request.InputStream))!;
            request.Response.Close();
            return ((string?)json["kind"], (string?)json["state"], (string?)json["text"], ((DateTimeOffset)json["time"]! - start).TotalSeconds);
        }
    }
}
