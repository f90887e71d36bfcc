using System.Text.Json;

namespace Instrument.EndToEnd.Tests.Devices;

/// <summary>Other people's LAN clients and dissectors against the built program, each inside a network namespace of its own.</summary>
public sealed class LanPeerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Lxi_reads_our_vxi11_simulator()
    {
        Outside.Program("lxi");

        Assert.StartsWith("Keysight Technologies,34461A,", await Check("lxi"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Pyvisa_reads_our_vxi11_simulator()
    {
        await Outside.RequirePythonModule("pyvisa_py");

        Assert.Equal("34465A [1.5, 1.75, 2.0] 0", (await Check("pyvisa")).Trim());
    }

    [Fact]
    public async Task Wireshark_reads_our_hislip_without_complaint_past_the_wrap_of_the_message_id()
    {
        Outside.Program("tshark");

        string[][] messages =
            [.. (await Check("hislip")).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))];

        Assert.All(messages, fields => Assert.Equal("", fields[2]));
        Assert.Subset(messages.Select(fields => fields[1]).ToHashSet(),
            new HashSet<string> { "0xffffff00", "0xfffffffe", "0x00000000", "0x00000002" });
    }

    [Fact]
    public async Task Instruments_are_found_by_mdns_and_by_the_broadcast()
    {
        await Outside.RequirePythonModule("zeroconf");

        JsonElement[] found =
        [
            .. JsonDocument.Parse(await Check("discovery")).RootElement.GetProperty("ports").EnumerateArray()
                .Where(port => $"{port.GetProperty("path")}".StartsWith("TCPIP", StringComparison.Ordinal)),
        ];

        Assert.Equal(
            ["TCPIP::127.0.0.1::hislip0,4881::INSTR", "TCPIP::127.0.0.1::INSTR"], found.Select(port => $"{port.GetProperty("path")}"));
        Assert.Equal("keysight-34465a", $"{found[0].GetProperty("profiles")[0]}");
    }

    public void Dispose() => _folder.Dispose();

    private async Task<string> Check(string name)
    {
        string unshare = Outside.Program("unshare");
        Outside.Program("ip");
        Assert.SkipUnless((await Child.Run(unshare, "-rn", "true")).Code == 0, "This system allows no network namespace.");
        string script = Repository.File("tests/Instrument.EndToEnd.Tests/Devices/lan_peers.sh");
        Exited exited = await Child.Run(
            unshare, "-rn", "sh", script, name, _folder[""], Child.Instrument);
        Assert.True(exited.Code == 0, exited.Error);
        return exited.Output;
    }
}
