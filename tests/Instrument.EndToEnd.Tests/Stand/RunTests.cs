using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Instrument.EndToEnd.Tests.Stand;

public sealed class RunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_demo_shows_equal_spreads_with_unequal_uncertainties_and_leaves_nothing_behind()
    {
        Outside.RequireLinux();
        ProcessStartInfo start = Child.Hearing(_folder.Path, "run", "--demo", "--json");
        start.Environment["TMPDIR"] = _folder.Path;
        using RunningStand demo = await RunningStand.Start(start);
        await demo.Channel(channel => channel.Count("n") > 800);

        Exited exited = await demo.Stop(Child.Interrupt);

        (JsonElement white, JsonElement filtered) = (exited.Channel(0), exited.Channel(1));
        Assert.Equal(1, filtered.Value("s") / white.Value("s"), 0.4);
        Assert.InRange(filtered.Value("nEff"), 1, white.Value("nEff") / 10);
        Assert.InRange(filtered.Value("uA") / white.Value("uA"), 2, 20);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public async Task A_closed_terminal_stops_it_as_cleanly_as_Ctrl_C()
    {
        Outside.RequireLinux();
        using RunningStand stand = await RunningStand.Start(
            Child.Hearing(
                _folder.Path, "run", _folder.Write("stand.yaml", RunningStand.Counting(1, 1000)), "--listen", "127.0.0.1:0", "--json"));
        await stand.Channel(channel => channel.Count("received") > 0);

        Assert.InRange((await stand.Stop(Child.HangUp)).Channel().Count("received"), 1, long.MaxValue);
    }

    [Fact]
    public async Task What_a_timed_run_reports_is_what_it_recorded_and_what_export_gives()
    {
        Exited run = await Run(RunningStand.Counting(channels: 2, rate: 1000), "--duration", "0.5s", "--json");
        Exited export =
            await Child.Run(Child.Instrument, "export", _folder["instrument-data"], "--channel", "sim.ch2", "--output", _folder["out.csv"]);

        string[] lines = await File.ReadAllLinesAsync(_folder["out.csv"]);
        Assert.Equal((0, "time,sim.ch2"), (export.Code, lines[0]));
        Assert.Equal(
            Enumerable.Range(0, (int)run.Channel(1).Count("received")),
            lines.Skip(1).Select(line => int.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)));
        Assert.Contains("has started", await File.ReadAllTextAsync(Directory.GetFiles(_folder["instrument-data/logs"])[0]));
    }

    [Theory]
    [InlineData("{ profile: simulator, signals: [mean=5 white=0.1], channels: [{ name: v, limits: { high: 4 } }] }", 1, "FAIL")]
    [InlineData("{ profile: simulator, faults: [overload at=0 for=1h], channels: [v] }", 3, "overload")]
    [InlineData("{ profile: arduino-lines, port: /no/such/port, channels: [v] }", 3, "/no/such/port")]
    public async Task A_timed_run_tells_a_missed_limit_and_a_dead_device_by_its_exit_code(string device, int code, string says)
    {
        Exited run = await Run($"devices: [{device}]", "--duration", "1s");

        Assert.Equal(code, run.Code);
        Assert.Contains(says, run.Output);
    }

    [Fact]
    public async Task A_second_service_on_the_folder_or_the_port_is_refused_and_the_first_goes_on()
    {
        using RunningStand first = await RunningStand.Start(_folder.Write("stand.yaml", RunningStand.Counting(1, 100)));

        Exited sameFolder = await Child.Run(Child.Instrument, "run", _folder["stand.yaml"], "--listen", "127.0.0.1:0");
        Exited samePort = await Child.Run(Child.Instrument, "run", "--demo", "--listen", first.Client.BaseAddress!.Authority);

        Assert.Equal((2, 2), (sameFolder.Code, samePort.Code));
        Assert.Contains("another service is already recording", sameFolder.Error);
        Assert.Contains("Choose another address with --listen", samePort.Error);
        Assert.DoesNotContain("   at ", samePort.Error);
        Assert.Equal("ok", (await first.Get("healthz")).Word("status"));
    }

    [Fact]
    public async Task Beyond_loopback_the_service_needs_a_token_and_never_writes_it_down()
    {
        Outside.RequireLinux();
        const string Token = "a-token-for-this-test";
        string[] arguments = ["run", "--demo", "--listen", "0.0.0.0:0", "--data", _folder.Path, "--duration", "0.1s", "--json"];
        using Child without = new(new ProcessStartInfo(Child.Instrument, arguments) { Environment = { ["INSTRUMENT_TOKEN"] = "" } });
        Assert.Contains("needs a token", (await without.Exit()).Error);

        using Child with = new(new ProcessStartInfo(Child.Instrument, arguments) { Environment = { ["INSTRUMENT_TOKEN"] = Token } });
        Exited exited = await with.Exit();

        Assert.Equal(0, exited.Code);
        Assert.All(
            [exited.Output, exited.Error, .. Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories).Select(File.ReadAllText)],
            written => Assert.DoesNotContain(Token, written));
    }

    [Fact]
    public async Task Systemd_is_told_of_the_start_each_sign_of_life_and_the_stop()
    {
        Outside.RequireLinux();
        using Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(_folder["notify"]));
        using RunningStand stand = await RunningStand.Start(
            new ProcessStartInfo(
                Child.Instrument,
                ["run", "--demo", "--listen", "127.0.0.1:0"])
            { Environment = { ["NOTIFY_SOCKET"] = _folder["notify"] } });

        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], [await Next(), await Next(), await Next()]);
        Task<Exited> stopped = stand.Stop();
        await Wait.Until(async () => await Next() == "STOPPING=1");
        Assert.Contains("±", (await stopped).Output);

        async Task<string> Next()
        {
            byte[] message = new byte[100];
            return Encoding.UTF8.GetString(message, 0, await systemd.ReceiveAsync(message).WaitAsync(Wait.Deadline));
        }
    }

    [Theory]
    [InlineData("devices: [{ profile: simulator, channels: [a, b] }]", 0, "a valid stand with 1 device and 2 listed channels")]
    [InlineData("name: x\ndevises: []", 2, "file.yaml:2: unknown key 'devises'. Did you mean 'devices'?")]
    [InlineData("protocol: lines", 0, "a valid profile")]
    [InlineData("title: x\nprotocl: lines", 2, "file.yaml:2: unknown key 'protocl'. Did you mean 'protocol'?")]
    public async Task Check_tells_a_stand_from_a_profile(string yaml, int code, string says)
    {
        Exited check = await Child.Run(Child.Instrument, "check", _folder.Write("file.yaml", yaml));

        Assert.Contains(says, check.Output + check.Error);
        Assert.Equal(code, check.Code);
    }

    private Task<Exited> Run(string yaml, params string[] options) =>
        Child.Run(Child.Instrument, ["run", _folder.Write("stand.yaml", yaml), "--listen", "127.0.0.1:0", .. options]);
}
