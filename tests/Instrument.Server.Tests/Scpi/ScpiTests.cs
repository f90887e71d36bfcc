using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Instrument.Core.Stands;
using Instrument.Core.Yaml;
using Instrument.Engine;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Engine.Tests.Stands;
using Instrument.Server.Measuring;
using Instrument.Server.Metrics;
using Instrument.Server.Mqtt;
using Instrument.Server.Scpi;
using Instrument.Server.Tests.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace Instrument.Server.Tests.Scpi;

public sealed class ScpiTests : IAsyncLifetime
{
    private const string WithPort = Served.Devices + "scpi: { listen: 127.0.0.1:0 }";

    private const string Scripted = """
        devices:
          - profile: simulator
            channels:
              - { name: a, window: 2, clean: none, limits: { staleAfter: 1h } }
              - { name: 'b;"c', clean: none, typeB: { u: 0.5 }, limits: { staleAfter: 1h } }
        recording: { enabled: false }
        """;

    private readonly FakeTimeProvider _clock = new();
    private readonly Stand _stand;
    private readonly ScpiSession _session;

    public ScpiTests()
    {
        ScriptedDevice device = new(_clock);
        device.Send([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [7, 7, 7, 7, 7, 7, 7, 7, 7, 7]);
        _stand = Stand.Start(StandFile.Parse(Scripted, "stand.yaml", Served.Drivers), new() { Time = _clock, StartDevice = _ => device });
        _session = new ScpiSession(_stand, new MeasurementGate());
    }

    public async ValueTask InitializeAsync() => await StepUntil(stand => stand.Channels.All(channel => channel.Run is { N: 10, IsStale: false }));

    public ValueTask DisposeAsync() => _stand.DisposeAsync();

    [Fact]
    public async Task Every_output_says_which_uncertainty_is_which()
    {
        using MemoryStream metrics = new();
        await StandMetrics.Write(_stand.Snapshot, null, metrics, CancellationToken.None);
        string[] scpi = (await Ask("FETC:UNC? (@2);:FETC:UNC:A? (@2);:FETC:UNC:TYPE? (@2);TYPE? a"))!.Split(';');

        Assert.Equal(0.98, double.Parse(scpi[0], CultureInfo.InvariantCulture), 0.001);
        Assert.Equal(["9.91E+37", "COMBINED", "A"], scpi[1..]);
        Assert.Matches(@"instrument_combined_uncertainty\{[^}]*\} 0\.9799", Encoding.UTF8.GetString(metrics.ToArray()));
        Assert.Equal(0.98, ResultSummary.From(_stand.Snapshot.Channels[1]).Run.Budget!.HalfWidth!.Value, 0.001);
    }

    [Theory]
    [InlineData("FETCh:MEAN? \"a\"", "9.5000000000000000E+000")]
    [InlineData(":fetc:run:mean? (@1)\r", "5.5000000000000000E+000")]
    [InlineData("FETC:MEAN? 'b;\"c';COUN? a;*OPC?;:FETC:RUN:COUN? a", "7.0000000000000000E+000;2;1;10")]
    [InlineData("CHAN:CAT?", "\"a\",\"b;\"\"c\"")]
    [InlineData("FETC:CONF? a", "NONE")]
    [InlineData("*RST;FETC:RUN:COUN? a", "10")]
    [InlineData("CHAN:RES a;:FETC:RUN:COUN? a;MEAN? a", "0;9.91E+37")]
    public async Task Commands_are_understood_in_every_form_that_the_standard_allows(string line, string reply)
    {
        Assert.Equal(reply, await Ask(line));
        Assert.Equal("0,\"No error\"", await Ask("SYST:ERR?"));
    }

    [Theory]
    [InlineData("FET:MEAN? a", -113)]
    [InlineData("FETC:MEAN?", -109)]
    [InlineData("FETC:MEAN? (@3)", -224)]
    [InlineData("FETC:MEAN? a,b", -108)]
    [InlineData("MEAS? a,-1", -222)]
    [InlineData("MEAS? a,1e9", -222)]
    [InlineData("MEAS? a,1,20uA", -222)]
    [InlineData("MEAS? a,1,-2", -222)]
    [InlineData("MEAS? a,1,20MV", -131)]
    [InlineData(null, -363)]
    [Trait("Category", "Slow")]
    public async Task A_wrong_command_gets_no_reply_and_queues_its_error(string? line, int code)
    {
        Assert.Null(await Ask(line));
        Assert.StartsWith($"{code},", await Ask("SYSTem:ERRor:NEXT?"));
    }

    [Fact]
    public async Task A_stale_channel_reads_as_not_a_number()
    {
        _clock.Advance(TimeSpan.FromHours(2));
        await StepUntil(stand => stand.Channels[0].Window.IsStale);

        Assert.Equal("9.91E+37,9.91E+37,9.91E+37;-230,\"Data corrupt or stale\"", await Ask("FETC? a;:SYST:ERR?"));
    }

    [Fact]
    public async Task The_error_queue_is_bounded_and_its_last_entry_says_so()
    {
        await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => Ask("NONSENSE")));

        string[] errors = (await Ask(string.Join(';', Enumerable.Repeat(":SYST:ERR?", 21))))!.Split(';');
        Assert.Equal(["-113,\"Undefined header\"", "-350,\"Queue overflow\"", "0,\"No error\""], errors[18..]);
    }

    [Theory]
    [InlineData("127.0.0.1", true)]
    [InlineData("192.0.2.7", true)]
    [InlineData("::ffff:198.51.100.200", true)]
    [InlineData("192.0.2.8", false)]
    [InlineData("2001:db8::1", false)]
    public void Beyond_loopback_only_listed_addresses_are_admitted(string client, bool admitted) =>
        Assert.Equal(admitted, ScpiSettings.Read(YamlFile.Parse("{ listen: '0.0.0.0:5025', allow: [192.0.2.7, 198.51.100.0/24] }",
            "stand.yaml")).Admits(IPAddress.Parse(client)));

    [Fact]
    public async Task An_endless_line_costs_one_error_and_an_http_request_ends_the_connection()
    {
        await using Served served = await Served.Start(WithPort);
        using TcpClient client = new();
        await client.ConnectAsync(served.Service.ScpiAddress!);
        using StreamReader replies = new(client.GetStream());
        await using StreamWriter commands = new(client.GetStream()) { AutoFlush = true };

        await commands.WriteAsync(new string('x', 1_000_000) + "\nSYST:ERR?\n");
        Assert.StartsWith("-363", await replies.ReadLineAsync());
        await commands.WriteAsync("POST / HTTP/1.1\r\n\r\nCHAN:RES vref\n*IDN?\n");
        Assert.Null(await replies.ReadLineAsync());
        Assert.DoesNotContain(served.Service.Stand.RecentEvents, happened => happened.Kind == EventKind.Reset);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task PyVisa_reads_a_result_and_a_fresh_measurement()
    {
        await Outside.RequirePythonModule("pyvisa_py");
        await using Served served = await Served.Start(WithPort);
        await served.HasReadings();

        Exited python = await Child.Run(Outside.Python, "-c", $"""
            import pyvisa
            stand = pyvisa.ResourceManager("@py").open_resource(
                "TCPIP::127.0.0.1::{served.Service.ScpiAddress!.Port}::SOCKET", read_termination="\n", timeout=60000)
            print(stand.query("*IDN?"))
            print(*stand.query_ascii_values('FETC? "vref"'), *stand.query_ascii_values("MEAS? vref,0.5"))
            """);

        Assert.StartsWith("Instrument,Virtual instrument,", python.Output + python.Error);
        double[] read = [.. python.Output.Split('\n')[1].Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        Assert.Equal(10, read[0], 0.005);
        Assert.InRange(read[1], 0.0008, 0.005);
        Assert.InRange(read[2], 100, 256);
        Assert.Equal(10, read[3], 0.02);
    }

    private Task<string?> Ask(string? line) => _session.ExecuteAsync(line, default);

    private Task StepUntil(Func<StandSnapshot, bool> condition) => Wait.Until(() =>
    {
        bool isMet = condition(_stand.Snapshot);
        _clock.Advance(TimeSpan.FromMilliseconds(isMet ? 0 : 100));
        return isMet;
    });
}
