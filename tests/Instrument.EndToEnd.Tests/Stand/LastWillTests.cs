namespace Instrument.EndToEnd.Tests.Stand;

public sealed class LastWillTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_broker_calls_a_killed_stand_offline()
    {
        Outside.RequireLinux();
        int port = Loopback.FreePort();
        using Child broker = Child.Start(
            Outside.Program("mosquitto"),
            "-c",
            _folder.Write("mosquitto.conf", $"user {Environment.UserName}\nlistener {port} 127.0.0.1\nallow_anonymous true\n"));
        await Wait.Until(() => broker.Error.Contains(" running", StringComparison.Ordinal));
        using Child listener = Child.Start(Outside.Program("mosquitto_sub"), "-h", "127.0.0.1", "-p", $"{port}", "-t", "lab/status");
        using RunningStand stand = await RunningStand.Start(
            _folder.Write("stand.yaml", $"mqtt: {{ broker: 'mqtt://127.0.0.1:{port}', topic: lab }}\n{RunningStand.Counting(1, 100)}"));
        await Wait.Until(() => listener.Output == "online\n");

        await stand.Stop(Child.Kill);

        await Wait.Until(() => listener.Output.Length > "online\n".Length && listener.Output.EndsWith('\n'));
        Assert.Equal("online\noffline\n", listener.Output);
    }

    public void Dispose() => _folder.Dispose();
}
