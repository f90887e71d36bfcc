using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Calibrations;

public sealed class SourceSafetyTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly MockSource _source = new();

    public SourceSafetyTests()
    {
        _folder.Write("source.yaml", MockSource.Profile);
        _folder.Write("stand.yaml", _source.Stand);
    }

    /// <summary>INSTRUMENT_TEST_KILLS=20 tries each ending so many times.</summary>
    public static TheoryData<string, int> Endings { get; } =
    [
        .. from how in new[] { "interrupt", "terminate twice", "hang up", "lost meter", "lost source" }
           from seed in Enumerable.Range(
               1, int.Parse(Environment.GetEnvironmentVariable("INSTRUMENT_TEST_KILLS") ?? "1", CultureInfo.InvariantCulture))
           select (how, seed),
    ];

    public void Dispose()
    {
        _source.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task However_and_whenever_it_ends_the_last_command_is_the_safe_one_and_none_was_out_of_limits(string how, int seed)
    {
        Outside.RequireLinux();
        using Child program = new(Child.Hearing(_folder.Path, "calibrate", Plan("{ from: 0, to: 10, count: 201 }")));
        await Wait.Until(() => _source.Commands.Length > 0 || program.HasExited);
        await Task.Delay(new Random((seed * 31) + how.Length).Next(1500));
        (_source.IsMeterLost, _source.HangUps) = (how == "lost meter", how == "lost source" ? 1 : 0);
        int[] signals = how switch
        {
            "interrupt" => [Child.Interrupt],
            "terminate twice" => [Child.Terminate, Child.Terminate],
            "hang up" => [Child.HangUp],
            _ => []
        };
        Array.ForEach(signals, program.Signal);

        Exited ended = await program.Exit();

        Assert.True(ended.Code == (signals.Length > 0 ? 1 : 3), $"{ended.Code}: {ended.Error}");
        Assert.Equal(("OUTP OFF", "OUTP OFF", false), (_source.Commands[0], _source.Commands[^1], _source.IsOn));
        double[] sent =
        [
            .. _source.Commands.Where(line => line.StartsWith("VOLT", StringComparison.Ordinal))
            .Select(line => double.Parse(line[5..], CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(sent.Select((_, index) => index / 20.0), sent);
    }

    [Fact]
    public async Task A_source_that_cannot_be_reached_at_the_end_is_said_to_be_perhaps_live()
    {
        using Child program = Child.Start(Child.Instrument, "calibrate", Plan("{ from: 1, to: 10, count: 200 }"));
        await Wait.Until(() => _source.IsOn);
        _source.HangUps = int.MaxValue;

        Exited ended = await program.Exit();

        Assert.Equal(3, ended.Code);
        Assert.Matches("(?i)DANGER: .*live", ended.Error);
    }

    [Theory]
    [InlineData("[1, 2, 10.5]", "", "plan.yaml:3: 10.5 is outside")]
    [InlineData("[1, 31]", ", max: 50", "was not confirmed")]
    public async Task A_plan_beyond_a_limit_sends_nothing(string points, string limit, string complaint)
    {
        using Child program = Child.Start(Child.Instrument, "calibrate", Plan(points, limit.Length > 0 ? limit : ", max: 10"));
        program.Input.Close();
        Exited ended = await program.Exit();

        Assert.Equal(2, ended.Code);
        Assert.Contains(complaint, ended.Error);
        Assert.Empty(_source.Commands);
    }

    [Fact]
    public async Task A_dry_run_lists_the_very_commands_that_a_run_then_sends()
    {
        Exited dry = await Child.Run(Child.Instrument, "calibrate", Plan("[1, 2.5]"), "--dry-run");
        Assert.Empty(_source.Commands);

        Exited real = await Child.Run(Child.Instrument, "calibrate", Plan("[1, 2.5]"));

        Assert.True(real.Code == 0, real.Error);
        Assert.Equal(
            ["OUTP OFF", "VOLT 1", "OUTP ON", "VOLT 2.5", "OUTP OFF"],
            Regex.Matches(dry.Output, "← (.*)").Select(match => match.Groups[1].Value));
        Assert.Equal(["OUTP OFF", "VOLT 1", "OUTP ON", "VOLT 2.5"], _source.Commands.SkipLast(_source.Commands.Length - 4));
    }

    [Fact]
    public async Task An_interrupted_calibration_resumes_and_keeps_its_points()
    {
        Outside.RequireLinux();
        string plan = Plan("{ from: 1, to: 10, step: 0.5 }");
        using Child program = new(Child.Hearing(_folder.Path, "calibrate", plan, "--item", "SN-1", "--json"));
        await Wait.Until(() => program.Error.Contains("Point 2 of 19", StringComparison.Ordinal));
        program.Signal(Child.Interrupt);
        JsonNode first = JsonNode.Parse((await program.Exit()).Output)!;

        JsonNode whole =
            JsonNode.Parse((await Child.Run(Child.Instrument, "calibrate", plan, "--item", "SN-1", "--resume", "--json")).Output)!;

        Assert.Equal(("undecided", "pass", 1), ((string?)first["verdict"], (string?)whole["verdict"], (int)whole["id"]!));
        Assert.Equal(
            Enumerable.Range(2, 19).Select(half => half / 2.0), whole["points"]!.AsArray().Select(point => (double)point!["set"]!));
        Assert.True(JsonNode.DeepEquals(first["points"]![1], whole["points"]![1]));
    }

    private string Plan(string points, string limit = ", max: 10") => _folder.Write("plan.yaml", $$"""
        source: { device: cal, min: 0{{limit}} }
        channel: dut
        points: {{points}}
        measure: { wait: 0.02s, count: 10 }
        tolerance: 10mV
        """);
}
