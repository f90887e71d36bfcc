using System.Text.Json.Nodes;
using Instrument.Core.Yaml;
using Instrument.Metrology.Scales;

namespace Instrument.EndToEnd.Tests.Calibrations;

public sealed class CertificateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_finds_the_simulated_error_and_its_files_can_be_made_again_from_the_record()
    {
        string[] files = ["a.html", "a.xml", "a.csv", "a.json"];
        Exited run = await Calibrate(Repository.File("examples/calibration/plan.yaml"), ["--item", "<SN-1>", "--json", .. Outputs(files)]);
        Exited again = await Child.Run(
            Child.Instrument, ["certificate", _folder["data"], "1", "--json", .. Outputs(files.Select(name => $"b{name}"))]);

        Assert.True(run.Code == 0, run.Error);
        JsonArray points = JsonNode.Parse(run.Output)!["points"]!.AsArray();
        Assert.Equal([0, 1, 5, 10, 5, 1, 0], points.Select(point => (double)point!["set"]!));
        Assert.All(points, point => Assert.Equal(1e-4 + (5e-5 * (double)point!["set"]!), (double)point["error"]!["value"]!, 3e-5));
        Assert.Equal(0.0013, (double)points[3]!["tolerance"]!, 1e-7);
        Assert.Equal(run.Output, again.Output);
        Assert.All(files, name => Assert.Equal(File.ReadAllText(_folder[name]), File.ReadAllText(_folder[$"b{name}"])));
        Assert.Matches(
            "(?s)Missing: the laboratory&#39;s name.*&lt;SN-1&gt;.*ambient, temperature", await File.ReadAllTextAsync(_folder["a.html"]));
        Assert.Matches(@"(?s)error / mV.*""y"":\[0\.3,", await File.ReadAllTextAsync(_folder["a.html"]));
        Assert.Equal(10, CalibrationCurve.Read(YamlFile.Load(_folder["a.json"])).At(10.0006), 3e-5);
    }

    [Fact]
    public async Task Weights_with_typed_readings_as_found_and_as_left_give_a_valid_digital_certificate()
    {
        _folder.Write("stand.yaml", "devices: [{ profile: simulator }]");
        string plan = _folder.Write("plan.yaml", """
            unit: g
            typed: true
            resolution: 0.01
            measure: { wait: 0s }
            rule: ilac-g8
            tolerance: 0.05
            laboratory: { name: Example lab, address: 1 Example Road, country: GB, authorisedBy: The head of the laboratory }
            points:
              - { set: 100, prompt: Place the 100 g weight., typeB: { certificate: 0.002, k: 2 } }
              - { set: 200 }
            """);

        Exited found = await Calibrate(plan, ["--item", "B-7", "--json"], "\n100,2\n100.2\n\n200.0\n");
        Exited left =
            await Calibrate(plan, ["--item", "B-7", "--as-left", "--json", .. Outputs(["c.xml", "c.html"])], "\n100.01\n\n200.0\n");

        JsonNode result = JsonNode.Parse(left.Output)!;
        Assert.Equal((1, "fail"), (found.Code, (string?)result["asFound"]!["verdict"]));
        Assert.Matches("(?s)Place the 100 g weight.*Not taken", found.Error);

        // The weight's 1 mg, and a display step of 10 mg. The second weight's uncertainty is not known, so it cannot pass.
        Assert.Equal(double.Hypot(0.001, 0.01 / Math.Sqrt(12)), (double)result["points"]![0]!["error"]!["u"]!, 1e-12);
        Assert.Equal(["pass", "undecided"], result["points"]!.AsArray().Select(point => (string?)point!["verdict"]));
        Exited check = await Child.Run(
            Outside.Program("xmllint"), "--nonet", "--noout", "--schema", Outside.DataFile("dcc/v3.3.0/dcc.xsd"), _folder["c.xml"]);
        Assert.True(check.Code == 0, check.Error);
    }

    [Fact]
    public async Task Sections_have_their_own_range_and_tolerance_and_units_with_prefixes_are_converted()
    {
        _folder.Write("stand.yaml", """
            devices:
              - { name: cal, profile: simulator-source }
              - { name: dmm, profile: simulator, follows: cal, settings: { rate: 200 }, signals: [mean=0.002 white=1e-5],
                  channels: [{ name: dut, unit: mV, scale: { gain: 1000 } }] }
            """);
        string plan = _folder.Write("plan.yaml", """
            source: cal
            channel: dut
            measure: { wait: 0.1s, count: 30 }
            sections:
              - { name: low, range: 1000, points: [100mV], tolerance: 0.1% of range }
              - { name: high, points: [5], tolerance: 3mV, settings: { dmm: { rate: 100 } } }
            """);

        JsonNode[] points = [.. JsonNode.Parse((await Calibrate(plan, ["--json"])).Output)!["points"]!.AsArray()!];

        Assert.Equal(
            [(0.1, 1, "fail"), (5, 3, "pass")],
            points.Select(point => ((double)point["set"]!, (double)point["tolerance"]!, (string?)point["verdict"])));
        Assert.All(points, point => Assert.Equal(2, (double)point["error"]!["value"]!, 0.02));
    }

    private IEnumerable<string> Outputs(IEnumerable<string> names) => names.SelectMany(name => new[] { "--output", _folder[name] });

    private async Task<Exited> Calibrate(string plan, string[] options, string typed = "")
    {
        using Child program = Child.Start(Child.Instrument, ["calibrate", plan, "--data", _folder["data"], .. options]);
        await program.Input.WriteAsync(typed);
        program.Input.Close();
        return await program.Exit();
    }
}
