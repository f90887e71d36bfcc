using System.Net;
using System.Net.Sockets;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Tests.Protocols;

public sealed class LineFormTests : IDisposable
{
    private static readonly Profile Lines = Simulated.Profile("arduino-lines");

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("\e[0;32m1.5 \e[1m2.5\e[0m\r\n", "ch1 ch2")]
    [InlineData("$ 1.5 2.5;", "ch1 ch2")]
    [InlineData("<1.5,2.5>", "ch1 ch2")]
    [InlineData("$1.5 2.5;\r\n", "ch1 ch2")]
    [InlineData("[1.5, 2.5]\n", "ch1 ch2")]
    [InlineData("{\"air temp\": 1.5, \"imu\": {\"x\": \"2.5\"}}\n", "air_temp imu.x")]
    [InlineData("{\"a\":1.5,\"b\":2.5}\n{\"b\":2.5,\"a\":1.5}\n", "a b")]
    [InlineData("AccelX:1.5\r\nAccelY:2.5\r\n", "AccelX AccelY")]
    [InlineData(">y:2.5\n>x:1.5\n", "x y")]
    [InlineData("Air temp: 1.5 °C\nRel hum: 2.5 %\n", "Air temp Rel hum")]
    public void Each_form_gives_its_two_channels(string text, string names)
    {
        Capture capture = Decoding.Of(Lines, string.Concat(Enumerable.Repeat(text, 40)));

        Assert.Equal(names, string.Join(' ', capture.All<DeviceInfo>()[0].Channels.Select(channel => channel.Name)));
        Assert.InRange(capture.Count, 40, 80);
        Assert.All(capture.Readings, reading => Assert.Equal([1.5, 2.5], reading.Scan));
        Assert.Equal(0, capture.Lost);
    }

    [Fact]
    public void A_chosen_terminator_ends_frames() =>
        Assert.Equal([1, 2, 3], Decoding.Of(Simulated.Profile("arduino-lines", "terminator=#"), "1#2#3#").Values);

    [Fact]
    public void A_round_that_lacks_a_line_is_one_gap_and_values_are_never_paired_across_rounds()
    {
        string text = string.Concat(
            Enumerable.Range(0, 40).Select(round => (round == 30 ? "" : $"a:{round}\n") + (round == 35 ? "" : $"b:{round}\n")));

        Capture capture = Decoding.Of(Lines, text);

        Assert.Equal((38, 2), (capture.Count, capture.Lost));
        Assert.All(capture.Readings, reading => Assert.Equal([reading.Slot, reading.Slot], reading.Scan));
    }

    [Theory]
    [InlineData("{\"t\":1.5,\"state\":\"ok\"}\n", "left out: state.")]
    [InlineData("a:1\na:1\na:1\na:1\na:1\na:1\nBattery:3.7\n", "'Battery:3.7' have other fields")]
    [InlineData("time:12,a:1\n", "set time=1")]
    public void What_is_left_out_or_in_doubt_is_named_once(string text, string expected)
    {
        using Decoding decoding = new(Lines);

        decoding.Receive(0, string.Concat(Enumerable.Repeat(text, 30)));

        Assert.Contains(expected, Assert.Single(decoding.Doubts), StringComparison.Ordinal);
    }

    [Fact]
    public void A_millis_field_is_the_time_unless_the_user_has_listed_the_channels()
    {
        string text = string.Concat(Enumerable.Range(0, 40).Where(slot => slot != 30).Select(slot => $"millis:{20 * slot},v:1.5\n"));
        Profile listed = new("my", "my.yaml", "protocol: lines\nchannels: [t, v]", []);

        Capture capture = Decoding.Of(Lines, text);

        Assert.Equal("v", capture.All<DeviceInfo>()[0].Channels.Single().Name);
        Assert.Equal((1, 0.02), (capture.Lost, Math.Round(capture.All<SamplingStatistics>()[^1].Interval, 9)));
        Assert.Equal(2, Decoding.Of(listed, text).Readings[0].Scan.Length);
    }

    [Fact]
    public void Damaged_json_frames_and_colours_never_throw()
    {
        byte[] sound = "{\"a\":[1,null],\"b\":{\"c\":\"2\\u00e9\"}}\n\e[1mx:1\e[0m\ny:2\n$1 2;<3>"u8.ToArray();
        Random random = new(1);
        for (int run = 0; run < 200; run++)
        {
            byte[] damaged = [.. Enumerable.Repeat(sound, 20).SelectMany(bytes => bytes)
                .Select(value => random.Next(30) == 0 ? (byte)random.Next(256) : value)];
            Assert.InRange(Decoding.Of(Lines, [damaged]).Count, 0, 80);
        }
    }

    [Fact]
    public async Task Datagrams_of_one_host_are_lines_with_or_without_a_line_end()
    {
        Outside.RequireLinux();
        int port = Loopback.FreePort();
        using Capture capture = new(new DeviceDefinition("board", Lines, $"udp://127.0.0.1:{port}"));
        using UdpClient board = new();
        using UdpClient neighbour = new(new IPEndPoint(IPAddress.Parse("127.0.0.2"), 0));
        int sent = 0;

        await capture.Until(() =>
        {
            byte[] datagram = System.Text.Encoding.ASCII.GetBytes(sent % 2 == 0 ? $"{++sent}" : $"{++sent}\r\n");
            board.Send(datagram, new IPEndPoint(IPAddress.Loopback, port));
            if (capture.Count > 0)
            {
                neighbour.Send("-1\n"u8, new IPEndPoint(IPAddress.Loopback, port));
            }

            return capture.Count >= 30 && capture.Log.Contains("127.0.0.2 sends here too", StringComparison.Ordinal);
        });

        double[] values = capture.Values;
        Assert.Equal(values.Select((_, index) => values[0] + index), values);
        Assert.Equal("127.0.0.1", capture.All<DeviceInfo>()[0].Identity);
    }

    [Fact]
    public async Task A_topic_s_messages_are_lines_but_a_retained_one_is_old()
    {
        int port = Loopback.FreePort();
        using Child broker = Child.Start(
            Outside.Program("mosquitto"), "-v", "-c", _folder.Write("m.conf", $"listener {port} 127.0.0.1\nallow_anonymous true\n"));
        await Wait.Until(() => broker.Error.Contains(" running", StringComparison.Ordinal));
        string[] publish = ["-h", "127.0.0.1", "-p", $"{port}", "-t", "lab/oven"];
        await Child.Run(Outside.Program("mosquitto_pub"), [.. publish, "-r", "-q", "1", "-m", "{\"t\": 99}"]);
        using Capture capture = new(new DeviceDefinition("oven", Lines, $"mqtt://127.0.0.1:{port}/lab/oven"));
        await Wait.Until(() => broker.Error.Contains("Sending SUBACK", StringComparison.Ordinal));

        await Child.Run(Outside.Program("mosquitto_pub"), [.. publish, "--repeat", "20", "-m", "{\n  \"t\": 21.5\n}"]);

        await capture.Until(() => capture.Count >= 20);
        Assert.Equal(Enumerable.Repeat(21.5, 20), capture.Values);
    }

    [Theory]
    [InlineData("keysight-34401a", "pty")]
    [InlineData("keysight-34401a", "vxi11")]
    [InlineData("waveshare-modbus-8ch", "tcp")]
    [InlineData("fs9721", "pty")]
    [Trait("Category", "Slow")]
    public async Task A_capture_plays_back_the_same_readings_once(string name, string link)
    {
        Simulators.Wires.IWire? wire = link == "vxi11" ? new Simulators.Wires.Vxi11Wire(0) : null;
        using Simulated simulated = new(Simulated.Profile(name), Simulated.Playing("mean=1 ramp=0.01"), link == "tcp", wire: wire);
        using Capture live = new(simulated.Device with { Capture = _folder["talk.txt"], Timeout = 60 });
        await live.Until(() => live.Count >= 8);
        live.Dispose();

        string entry = $"{{ profile: {name}, port: 'replay:talk.txt', timeout: 60s }}";
        using Capture replayed = new(DeviceDefinition.Read(YamlFile.Parse(entry, _folder["stand.yaml"]), Simulated.Drivers));

        Assert.Contains("played to its end", (await replayed.State(DeviceState.Disconnected)).Message, StringComparison.Ordinal);
        Assert.Equal(live.Values, replayed.Values);
    }

    [Theory]
    [InlineData("1,2\n", "talk.txt: not a capture")]
    [InlineData("instrument capture 1\r\nprofile p\r\nlink tcp\r\n0 + stream\r\nsoon < 1\r\n", "talk.txt:5: expected seconds")]
    public void A_wrong_capture_names_its_line(string text, string expected) => Assert.Contains(
        expected,
        Assert.Throws<InputException>(() => Acquisition.Transports.CaptureFile.Load(_folder.Write("talk.txt", text))).Message,
        StringComparison.Ordinal);

    public void Dispose() => _folder.Dispose();
}
