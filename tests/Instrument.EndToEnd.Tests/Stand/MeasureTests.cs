using System.Globalization;
using System.Text.Json;

namespace Instrument.EndToEnd.Tests.Stand;

public sealed class MeasureTests : IDisposable
{
    // Not our simulator: a few lines of Python that write a file into a pseudo-terminal once the port has been opened.
    private const string Writer = """
        import os, pty, select, sys, time, tty
        master, slave = pty.openpty()
        tty.setraw(slave)
        print(os.ttyname(slave), flush=True)
        os.close(slave)
        hung_up = select.poll()
        hung_up.register(master, select.POLLHUP)
        while hung_up.poll(0):
            time.sleep(0.01)
        sys.stdin.readline()
        for line in open(sys.argv[1], "rb"):
            os.write(master, line)
        sys.stdin.readline()
        """;

    private static readonly string[] Simulated =
        ["measure", "--profile", "simulator", "--set", "rate=5000", "--signal", "mean=10,white=0.01"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_real_meters_readings_through_a_pseudo_terminal_give_exactly_what_analyze_gives()
    {
        string[] readings = [.. File.ReadLines(Outside.DataFile("ltz1000-34401a/data.csv")).Skip(1).Select(line => line.Split(',')[1])];
        string file = _folder.Write("readings.txt", string.Join('\n', readings) + '\n');

        JsonElement measured = (await MeasureFrom(file, "--count", $"{readings.Length}", "--interval", "10s")).Channel();

        JsonElement analysed = (await Child.Run(Child.Instrument, "analyze", file, "--interval", "10s", "--json")).Channel();
        Assert.Equal((readings.Length, 0), (measured.Count("received"), measured.Count("lost")));
        Assert.All(
            ["n", "mean", "s", "acf", "lagCutoff", "nEff", "nuEff", "sA", "uA", "interval", "cleaning", "flags"],
            field => Assert.Equal(analysed.GetProperty(field).GetRawText(), measured.GetProperty(field).GetRawText()));
    }

    [Fact]
    public async Task A_device_that_dies_part_way_gives_what_it_had_and_exit_code_3()
    {
        string file = _folder.Write(
            "readings.txt", string.Concat(Enumerable.Range(1, 99).Select(i => string.Create(CultureInfo.InvariantCulture, $"{i},{-i}\n"))));

        Exited exited = await MeasureFrom(file, "--count", "1000", "--column", "2", "--clean", "none", "--timeout", "2s");

        JsonElement result = Assert.Single(exited.Json(expectedCode: 3).GetProperty("channels").EnumerateArray());
        Assert.Equal((99, -50, false), (result.Count("n"), result.Value("mean"), result.GetProperty("reached").GetBoolean()));
        Assert.Contains("stale", result.FlagCodes());
    }

    [Theory]
    [InlineData("--count 500 --low 9.99 --high 10.01", 0, "PASS")]
    [InlineData("--count 500 --high 9.99", 1, "FAIL")]
    [InlineData("--count 500 --max-u 1e-6", 1, "UNDECIDED")]
    [InlineData("--until-u 0.001 --settle", 0, "is met")]
    [InlineData("--until-u 1e-7 --max 1s", 1, "U had not stayed at its target")]
    [InlineData("--duration 0.2s --allan", 0, "Allan deviation")]
    [InlineData("--count 5 --duration 1s", 2, "exactly one of --count, --duration and --until-u")]
    [InlineData("--count 1,5", 2, "'1,5' is not a number")]
    [InlineData("--count 5 --column 2", 2, "no channel '2'")]
    public async Task The_exit_code_says_how_it_went(string options, int code, string says)
    {
        Exited exited = await Child.Run(Child.Instrument, [.. Simulated, .. options.Split(' ')]);

        Assert.Contains(says, exited.Output + exited.Error);
        Assert.Equal(code, exited.Code);
    }

    [Fact]
    public async Task A_missing_port_is_named_with_exit_code_3()
    {
        Exited exited = await Child.Run(
            Child.Instrument, "measure", "--profile", "arduino-lines", "--port", _folder["ttyNone"], "--count", "5", "--json");

        Assert.Equal((3, ""), (exited.Code, exited.Output));
        Assert.Contains(_folder["ttyNone"], exited.Error);
    }

    [Fact]
    public async Task Ctrl_C_prints_the_result_so_far_and_nothing_is_stored()
    {
        Outside.RequireLinux();
        using Child measure = new(Child.Hearing(_folder.Path, [.. Simulated, "--duration", "1h", "--json"]));
        await Wait.Until(() => measure.Error.Contains("of 3600 s", StringComparison.Ordinal));

        measure.Signal(Child.Interrupt);

        Assert.Equal(10, (await measure.Exit()).Channel().Value("mean"), 0.01);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    private static async Task<Exited> MeasureFrom(string file, params string[] options)
    {
        Outside.RequireLinux();
        await Outside.RequirePythonModule("pty");
        using Child writer = Child.Start(Outside.Python, "-c", Writer, file);
        await Wait.Until(() => writer.Output.EndsWith('\n'));
        using Child measure =
            Child.Start(Child.Instrument, ["measure", "--profile", "arduino-lines", "--port", writer.Output.Trim(), "--json", .. options]);

        // Its first line of progress comes well after the port is open, so the first reading cannot be taken for a cut one.
        await Wait.Until(() => measure.Error.Length > 0);
        await writer.Input.WriteLineAsync();
        await writer.Input.FlushAsync();
        return await measure.Exit();
    }
}
