using System.Text.Json;
using Instrument.Core.Stands;
using Instrument.Engine;
using Instrument.Engine.Events;
using Instrument.Server.Mqtt;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Mqtt;

/// <summary>Against Mosquitto, with its own client as the listener.</summary>
public sealed class MqttTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Loopback.FreePort();
    private readonly List<Child> _children = [];

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        _folder.Dispose();
    }

    [Fact]
    public async Task A_broker_that_stops_and_returns_misses_only_what_is_counted()
    {
        // The listener's session outlives the broker, so it misses nothing that the broker was given.
        Child broker = await StartBroker($"allow_anonymous true\npersistence true\npersistence_location {_folder.Path}/");
        await Child.Run(Outside.Program("mosquitto_sub"), [.. Listening("lab/events"), "-c", "-i", "listener", "-E"]);
        await using Served served =
            await Served.Start($"mqtt: {{ broker: 'mqtt://127.0.0.1:{_port}', topic: lab, queue: 10, interval: 1h }}\n{Served.Devices}");
        (Stand stand, MqttPublisher publisher) = (served.Service.Stand, served.Service.Broker!);

        // The first results and events would otherwise wait too, in their own queue or in flight.
        await served.HasReadings();
        await Wait.Until(() => publisher is { IsConnected: true, Waiting: 0 });

        broker.Signal(Child.Terminate);
        await broker.Exit();
        stand.AddEvent(EventKind.Note, "0");
        await Wait.Until(() => stand.Snapshot.Alarms.Any(alarm => alarm.Kind == AlarmKind.Broker));
        Enumerable.Range(1, 50).ToList().ForEach(number => stand.AddEvent(EventKind.Note, $"{number}"));
        await Wait.Until(() => publisher.Dropped > 40);

        // A full queue, and the first note if it was in flight when the connection turned out to be broken.
        Assert.InRange(publisher.Waiting, 10, 11);

        await StartBroker($"allow_anonymous true\npersistence true\npersistence_location {_folder.Path}/");
        Child listener = Start("mosquitto_sub", [.. Listening("lab/events"), "-c", "-i", "listener"]);
        await Wait.Until(() => listener.Output.Contains("never reached", StringComparison.Ordinal) && listener.Output.EndsWith('\n'));

        JsonElement[] heard = [.. listener.Output.TrimEnd().Split('\n').Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
        JsonElement loss = heard.Single(happened => happened.GetProperty("kind").ValueEquals("broker"));
        Assert.Equal(publisher.Dropped, loss.GetProperty("count").GetInt64());

        // The notes, and the alarm that came between them.
        Assert.Equal(51 + 1, heard.Count(happened => happened.GetProperty("kind").ValueEquals("note")) + publisher.Dropped);
        Assert.Contains(heard, happened => happened.GetProperty("text").ValueEquals("50"));
        await Wait.Until(() => !stand.Snapshot.Alarms.Any(alarm => alarm.Kind == AlarmKind.Broker));
    }

    [Fact]
    public async Task Over_tls_with_a_password_results_alarms_and_status_are_retained()
    {
        TestCertificate.Write(_folder, "broker").Dispose();
        await Child.Run(Outside.Program("mosquitto_passwd"), "-b", "-c", _folder["users"], "stand", "secret");
        await StartBroker($"password_file {_folder["users"]}\ncertfile {_folder["broker.crt"]}\nkeyfile {_folder["broker.key"]}");
        string yaml = $$"""
            name: bench 3
            mqtt: { broker: 'mqtts://127.0.0.1:{{_port}}', username: stand,
                    passwordFile: '{{_folder.Write("password", "secret\n")}}', authority: '{{_folder["broker.crt"]}}' }
            devices: [{ profile: simulator, settings: { rate: 500 }, signals: [mean=10 white=0.01], channels: [{ name: +5V, unit: V, limits: { high: 9 } }] }]
            """;
        await using (Served served = await Served.Start(yaml))
        {
            await Wait.Until(() => served.Service.Broker!.IsConnected && served.Service.Stand.Snapshot.Channels[0].Window.N > 100);
            Assert.Equal("online", await Retained("status"));
        }

        JsonElement result = JsonSerializer.Deserialize<JsonElement>(await Retained("channels/%2B5V"));
        Assert.Equal((10, "fail"), (Math.Round(result.GetProperty("mean").GetDouble(), 1), result.GetProperty("verdict").GetString()));
        Assert.Contains("above the limit of 9 V", await Retained("alarms"));
        Assert.Equal("offline", await Retained("status"));

        async Task<string> Retained(string topic) => (await Child.Run(
            Outside.Program("mosquitto_sub"), [.. Listening($"instrument/bench 3/{topic}"), "-C", "1",
                "-u", "stand", "-P", "secret", "--cafile", _folder["broker.crt"]])).Output.Trim();
    }

    [Fact]
    public async Task A_broker_with_an_unknown_certificate_is_not_trusted()
    {
        TestCertificate.Write(_folder, "broker").Dispose();
        TestCertificate.Write(_folder, "other").Dispose();
        await StartBroker($"allow_anonymous true\ncertfile {_folder["broker.crt"]}\nkeyfile {_folder["broker.key"]}");
        await using Served served =
            await Served.Start($"mqtt: {{ broker: 'mqtts://127.0.0.1:{_port}', authority: '{_folder["other.crt"]}' }}\n{Served.Devices}");
        (Stand stand, MqttPublisher publisher) = (served.Service.Stand, served.Service.Broker!);

        await Wait.Until(() => stand.Snapshot.Alarms.Any(alarm => alarm.Kind == AlarmKind.Broker));

        Assert.Contains("remote certificate", stand.Snapshot.Alarms.Single(alarm => alarm.Kind == AlarmKind.Broker).Text);
    }

    [Theory]
    [InlineData("stand", true)]
    [InlineData("stranger", false)]
    public async Task A_broker_that_requires_a_certificate_takes_only_the_one_that_it_knows(string shown, bool isTaken)
    {
        Array.ForEach(["broker", "stand", "stranger"], name => TestCertificate.Write(_folder, name).Dispose());
        Child broker = await StartBroker($"""
            certfile {_folder["broker.crt"]}
            keyfile {_folder["broker.key"]}
            cafile {_folder["stand.crt"]}
            require_certificate true
            use_identity_as_username true
            """);
        await using Served served = await Served.Start($"""
            {Served.Devices}
            mqtt:
              broker: mqtts://127.0.0.1:{_port}
              authority: '{_folder["broker.crt"]}'
              certificate: '{_folder[$"{shown}.crt"]}'
              key: '{_folder[$"{shown}.key"]}'
            """);
        bool IsRefused() => served.Service.Stand.Snapshot.Alarms.Any(alarm => alarm.Kind == AlarmKind.Broker);

        await Wait.Until(() => IsRefused() || (served.Service.Broker!.IsConnected && broker.Error.Contains("u'stand'")));

        Assert.Equal(isTaken, !IsRefused());
        Assert.All(served.Service.Stand.Snapshot.Alarms.Where(alarm => alarm.Kind == AlarmKind.Broker),
            alarm => Assert.Contains("certificate", alarm.Text));
    }

    // MQTT 3.1.1 asks for the CONNACK "unacceptable protocol level" (section 3.1.2.2); some brokers just hang up.
    [Theory]
    [InlineData("20020001")]
    [InlineData("")]
    public async Task A_broker_that_speaks_only_3_1_1_gets_the_results(string refusal)
    {
        Child broker = await StartBroker("allow_anonymous true");
        using BrokerLink link = new(_port) { AnswerToVersion5 = Convert.FromHexString(refusal) };
        await using Served served = await Served.Start($"mqtt: {{ broker: 'mqtt://127.0.0.1:{link.Port}', topic: lab }}\n{Served.Devices}");

        Exited heard = await Child.Run(Outside.Program("mosquitto_sub"), [.. Listening("lab/channels/vref"), "-C", "1", "-V", "5"]);

        Assert.Equal("vref", JsonSerializer.Deserialize<JsonElement>(heard.Output).GetProperty("name").GetString());
        Assert.Contains("(p2,", broker.Error);
        Assert.DoesNotContain(served.Service.Stand.RecentEvents, happened => happened.Kind == EventKind.Alarm);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Sixty_four_channels_keep_up_over_a_round_trip_of_16_ms()
    {
        await StartBroker("allow_anonymous true");
        using BrokerLink link = new(_port) { RoundTrip = TimeSpan.FromMilliseconds(16) };
        Child listener = Start("mosquitto_sub", [.. Listening("lab/channels/+"), "-F", "%t"]);

        // Four times the usual rate. Waiting for each receipt gives 62 messages a second, and the queue would overflow in round four.
        await using Served served = await Served.Start($$"""
            mqtt: { broker: 'mqtt://127.0.0.1:{{link.Port}}', topic: lab, interval: 0.25s, queue: 768 }
            devices: [{ name: sim, profile: simulator, settings: { rate: 10, channels: 64 }, signals: [white=1] }]
            recording: { enabled: false }
            """);
        await Wait.Until(() => listener.Output.Split('\n').CountBy(topic => topic).Count(topic => topic.Value >= 8) == 64);

        Assert.Equal(0, served.Service.Broker!.Dropped);
    }

    [Fact]
    public async Task A_message_that_makes_the_broker_hang_up_is_given_up_and_the_rest_arrive()
    {
        Outbox outbox = new(100);
        List<string> arrived = [];
        Array.ForEach(["a", "poison", "b", "c"], topic => outbox.Add(new() { Topic = topic }));

        for (int connection = 0; connection < 10 && outbox.Count > 0; connection++)
        {
            bool isBroken = false;
            await Record.ExceptionAsync(async () =>
            {
                while (await outbox.SendAsync(Send, 20))
                {
                    Assert.False(isBroken);
                }
            });

            async Task<bool> Send(MQTTnet.MqttApplicationMessage message)
            {
                isBroken |= message.Topic == "poison";
                arrived.Add(isBroken ? throw new IOException() : message.Topic);
                return await Task.FromResult(true);
            }
        }

        Assert.Equal(["a", "b", "c"], arrived);
        Assert.Equal((0, 1), (outbox.Count, outbox.Dropped));
    }

    private string[] Listening(string topic) => ["-h", "127.0.0.1", "-p", $"{_port}", "-q", "1", "-t", topic];

    private Child Start(string program, string[] arguments)
    {
        _children.Add(Child.Start(Outside.Program(program), arguments));
        return _children[^1];
    }

    private async Task<Child> StartBroker(string settings)
    {
        Child broker = Start("mosquitto", ["-c", _folder.Write("mosquitto.conf", $"user {Environment.UserName}\nlistener {_port} 127.0.0.1\n{settings}\n")]);
        await Wait.Until(() => broker.Error.Contains(" running", StringComparison.Ordinal) || broker.HasExited);
        Assert.False(broker.HasExited, broker.Error);
        return broker;
    }
}
