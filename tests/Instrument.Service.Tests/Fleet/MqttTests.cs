using System.Text.Json;
using Instrument.Service.Fleet;
using Instrument.Service.Tests.Hosting;
using Instrument.Service.Tests.Stands;

namespace Instrument.Service.Tests.Fleet;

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
        using TestStand test = new($"mqtt: {{ broker: 'mqtt://127.0.0.1:{_port}', topic: lab, queue: 10 }}\n{TestStand.OneChannel()}");
        await using MqttPublisher publisher = new(test.Stand.Definition.Mqtt!, test.Stand);
        await Wait.Until(() => publisher.IsConnected);

        broker.Signal(Child.Terminate);
        await broker.Exit();
        test.Stand.Journal.Add("note", "0");
        await Wait.Until(() => test.Stand.Alarms.IsRaised("broker"));
        Enumerable.Range(1, 50).ToList().ForEach(number => test.Stand.Journal.Add("note", $"{number}"));
        Assert.InRange(publisher.Waiting, 10, 11);

        await StartBroker($"allow_anonymous true\npersistence true\npersistence_location {_folder.Path}/");
        Child listener = Start("mosquitto_sub", [.. Listening("lab/events"), "-c", "-i", "listener"]);
        await Wait.Until(() => listener.Output.Contains("never reached", StringComparison.Ordinal) && listener.Output.EndsWith('\n'));

        JsonElement[] heard = [.. listener.Output.TrimEnd().Split('\n').Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
        Assert.Equal(publisher.Dropped, heard[^1].GetProperty("count").GetInt64());
        Assert.Equal(test.Stand.Journal.Count - 1, heard.Length + publisher.Dropped);
        Assert.Contains(heard, happened => happened.GetProperty("text").ValueEquals("50"));
        Assert.False(test.Stand.Alarms.IsRaised("broker"));
    }

    [Fact]
    public async Task Over_tls_with_a_password_results_alarms_and_status_are_retained()
    {
        TestCertificate.Write(_folder, "broker").Dispose();
        await Child.Run(Outside.Program("mosquitto_passwd"), "-b", "-c", _folder["users"], "stand", "secret");
        await StartBroker($"password_file {_folder["users"]}\ncertfile {_folder["broker.crt"]}\nkeyfile {_folder["broker.key"]}");
        using TestStand test = new($$"""
            name: bench 3
            mqtt: { broker: 'mqtts://127.0.0.1:{{_port}}', username: stand, passwordFile: '{{_folder.Write("password", "secret\n")}}', authority: '{{_folder["broker.crt"]}}' }
            devices: [{ profile: simulator, channels: [{ name: +5V, limits: { high: 9 } }] }]
            """);
        await using (MqttPublisher publisher = new(test.Stand.Definition.Mqtt!, test.Stand))
        {
            test.Send(TestStand.Noise(200));
            await Wait.Until(() => publisher.IsConnected);
            Assert.Equal("online", await Retained("status"));
        }

        JsonElement result = JsonSerializer.Deserialize<JsonElement>(await Retained("channels/%2B5V"));
        Assert.Equal((test.Result.Mean, "fail"), (result.GetProperty("mean").GetDouble(), result.GetProperty("verdict").GetString()));
        Assert.Contains("above the limit of 9 V", await Retained("alarms"));
        Assert.Equal("offline", await Retained("status"));

        async Task<string> Retained(string topic) => (await Child.Run(
            Outside.Program("mosquitto_sub"), [.. Listening($"instrument/bench 3/{topic}"), "-C", "1", "-u", "stand", "-P", "secret", "--cafile", _folder["broker.crt"]])).Output.Trim();
    }

    [Fact]
    public async Task A_broker_with_an_unknown_certificate_is_not_trusted()
    {
        TestCertificate.Write(_folder, "broker").Dispose();
        TestCertificate.Write(_folder, "other").Dispose();
        await StartBroker($"allow_anonymous true\ncertfile {_folder["broker.crt"]}\nkeyfile {_folder["broker.key"]}");
        using TestStand test = new($"mqtt: {{ broker: 'mqtts://127.0.0.1:{_port}', authority: '{_folder["other.crt"]}' }}\n{TestStand.OneChannel()}");
        await using MqttPublisher publisher = new(test.Stand.Definition.Mqtt!, test.Stand);

        await Wait.Until(() => test.Stand.Alarms.IsRaised("broker"));

        Assert.Contains("certificate", test.Stand.Alarms.Active[0].Text);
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
