namespace Instrument.Browser.Tests;

public sealed class OtherMachineTests
{
    // The stand and its client each get a network namespace of their own, joined by a virtual cable and to nothing else.
    private const string Script = """
        set -e
        unshare --net sleep 120 & client=$!
        trap 'kill $client $stand' EXIT
        until [ "$(readlink /proc/$client/ns/net)" != "$(readlink /proc/$$/ns/net)" ]; do sleep 0.1; done
        ip link add near type veth peer name far netns $client
        ip address add 192.0.2.1/24 dev near
        ip link set near up
        away="nsenter --target $client --net"
        $away sh -c 'ip address add 192.0.2.2/24 dev far && ip link set far up'
        export INSTRUMENT_TOKEN=the-full-token-of-the-test INSTRUMENT_READ_ONLY_TOKEN=the-read-token-of-the-test
        "$0" run "$1" --listen 192.0.2.1:5180 --duration 120s >&2 & stand=$!
        ask() { $away curl -s --noproxy '*' -o /dev/null -w '%{http_code} ' -u "x:the-$1-token-of-the-test" -X $2 http://192.0.2.1:5180/$3; }
        until [ "$(ask full GET api/channels/white)" = "200 " ]; do kill -0 $stand; sleep 0.2; done
        for token in wrong read full; do
            ask $token GET dashboard/panel; ask $token POST api/channels/white/reset; ask $token GET dashboard/setup/choices
        done
        """;

    [Fact]
    public async Task From_another_network_one_token_reads_the_other_acts_and_neither_edits()
    {
        Outside.RequireLinux();
        Array.ForEach(["ip", "nsenter", "curl"], name => Outside.Program(name));
        string unshare = Outside.Program("unshare");
        string[] isolated = ["--map-root-user", "--net", "sh", "-c"];
        Assert.SkipUnless(
            (await Child.Run(unshare, [.. isolated, "ip link add near type veth peer name far && echo made"])).Output.Contains("made"),
            "This machine lets no user make a network namespace with a virtual cable.");
        using TempFolder folder = new();

        var run = await Child.Run(unshare, [.. isolated, Script, Child.Instrument, folder.Write("stand.yaml", RunningStand.TwoChannels)]);

        Assert.Equal("401 401 401 200 403 403 200 200 403", run.Output.Trim());
    }
}
