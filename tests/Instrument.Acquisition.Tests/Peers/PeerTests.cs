using System.Text.RegularExpressions;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Capture = Instrument.Acquisition.Tests.Harness.Capture;

namespace Instrument.Acquisition.Tests.Peers;

/// <summary>Other people's implementations of the same protocols, against our drivers and our simulators.</summary>
public partial class PeerTests
{
    private const string FloatProfile = """
        protocol: modbus
        address: 7
        framing: FRAMING
        registers:
          - { name: flow, function: 3, address: 10, type: float32, order: CDAB }
          - { name: level, function: 4, address: 2, type: int16, count: 2, gain: 0.5 }
        """;

    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public async Task Our_modbus_client_reads_a_pymodbus_server(string framing)
    {
        await Outside.RequirePythonModule("pymodbus.server");
        using Child server = Child.Start(
            Outside.Python, Repository.File("tests/Instrument.Acquisition.Tests/Peers/modbus_server.py"), framing);
        await Wait.Until(() => server.Output.Contains('\n', StringComparison.Ordinal) || server.HasExited);
        Assert.False(server.HasExited, server.Error);
        Profile profile = new("plant", "plant.yaml", FloatProfile.Replace("FRAMING", framing, StringComparison.Ordinal), []);

        using Capture capture = new(new DeviceDefinition("plant", profile, $"tcp://127.0.0.1:{server.Output.Trim()}") { Trace = true });

        await capture.Until(() => capture.Count >= 3);
        Assert.All(capture.Readings, reading => Assert.Equal([123.456f, -1, 2500], reading.Scan));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Mbpoll_reads_our_modbus_simulator(bool overTcp)
    {
        string mbpoll = Outside.Program("mbpoll");
        using Simulated simulated = new(Simulated.Profile("waveshare-modbus-8ch"), Simulated.Playing("mean=5", "mean=4"), overTcp);
        string[] link = overTcp
            ? ["-m", "tcp", "-p", simulated.Port.Split(':')[^1], "127.0.0.1"]
            : ["-m", "rtu", "-b", "9600", "-P", "none", simulated.Port];

        Exited polled = await Child.Run(mbpoll, ["-1", "-o", "10", "-a", "1", "-t", "3", "-c", "3", .. link]);

        Assert.Equal(["5000", "4000", "5000"], Register().Matches(polled.Output).Select(match => match.Groups[1].Value));
    }

    [Theory]
    [InlineData("keysight-34401a", false)]
    [InlineData("keysight-34465a", true)]
    public async Task Pyvisa_reads_our_simulated_meters(string profile, bool overTcp)
    {
        await Outside.RequirePythonModule("pyvisa_py");
        using Simulated simulated = new(Simulated.Profile(profile), Simulated.Playing("mean=1.5 ramp=0.25") with { Count = 3 }, overTcp);
        string resource = overTcp ? $"TCPIP::127.0.0.1::{simulated.Port.Split(':')[^1]}::SOCKET" : $"ASRL{simulated.Port}::INSTR";

        Exited read = await Child.Run(Outside.Python, Repository.File("tests/Instrument.Acquisition.Tests/Peers/visa_client.py"), resource);

        Assert.True(read.Code == 0, read.Error);
        Assert.Equal($"{profile[^6..].ToUpperInvariant()} [1.5, 1.75, 2.0] 0", read.Output.Trim());
    }

    [GeneratedRegex(@"^\[\d+\]:\s+(\d+)", RegexOptions.Multiline)]
    private static partial Regex Register();
}
