using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;
using Instrument.Evaluation.Combining;
using Instrument.Metrology.Budgets;
using Instrument.Recording;
using Json.Schema;

namespace Instrument.Evaluation.Tests.Combining;

public class BudgetFileTests
{
    private const string Three = "model: a + b + c\ninputs: { a: { value: 1, u: 1 }, b: { value: 1, u: 1 }, c: { value: 1, u: 1 } }\n";

    private static readonly string SchemaText = File.ReadAllText(Repository.File("schemas/budget.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Fact]
    public void The_pressure_transducer_has_its_published_result_by_all_three_methods()
    {
        CombinedBudget result = Combine(Example("transducer.yaml"), trials: null);

        Assert.All([result.Gum.Value, result.Kurtosis.Value, result.MonteCarlo.Value], value => Assert.Equal(80.067, value!.Value, 0.001));
        Near(
            [(0.008057, 1e-6), (363, 1), (1.97, 0.01), (0.01585, 1e-5)],
            result.Gum.U,
            result.Gum.NuEff,
            result.Gum.K,
            result.Gum.HalfWidth);
        Near(
            [(0.008237, 1e-6), (-0.364, 0.001), (1.92, 0.01), (0.0158, 1e-4)],
            result.Kurtosis.U,
            result.Kurtosis.Eta,
            result.Kurtosis.K,
            result.Kurtosis.HalfWidth);
        Near(
            [(0.00824, 0.005 * 0.00824), (1.91, 0.005 * 1.91), (0.0157, 0.005 * 0.0157)],
            result.MonteCarlo.U,
            result.MonteCarlo.K,
            result.MonteCarlo.HalfWidth);
        Assert.Empty(result.Flags);
        Assert.Equal(0.019, Combine(Example("transducer.yaml").Replace("simultaneous: [[I, P]]", "")).Gum.HalfWidth!.Value, 0.001);
    }

    [Theory]
    [InlineData(" * cos(phi)", 127.732, 0.071)]
    [InlineData(" * sin(phi)", 219.847, 0.295)]
    [InlineData("", 254.260, 0.236)]
    public void Annex_H2_of_the_GUM_has_its_published_results(string factor, double value, double u)
    {
        CombinedBudget result = Combine(Example("resistance.yaml").Replace(" * cos(phi)", factor));

        Near([(value, 0.001), (u, 0.001), (4, 1e-9)], result.Gum.Value, result.Gum.U, result.Gum.NuEff);
        Assert.Equal(-0.36, result.Correlations[0].R[0][1], 0.005);
        Assert.Contains("4 degrees of freedom", result.Kurtosis.Reason);
    }

    [Theory]
    [InlineData("u: 0.3", 0.3)]
    [InlineData("normal: 2 + 1.5%", 5)]
    [InlineData("certificate: 0.6, k: 2", 0.3)]
    [InlineData("resolution: 0.1", 0.028_867_5)]
    [InlineData("uniform: 1e+0", 0.577_350_3)]
    [InlineData("triangular: 1", 0.408_248_3)]
    [InlineData("trapezoidal: 1, beta: 0.5", 0.456_435_5)]
    [InlineData("uShaped: 1", 0.707_106_8)]
    [InlineData("specification: 0.5 % of reading + 0.1 % of range, range: 1000", 1.154_700_5)]
    [InlineData("specification: 5000ppm + 0.1% of 1000, k: 2", 1)]
    public void Each_kind_of_term_has_its_standard_uncertainty(string term, double u)
    {
        Assert.Equal(u, Combine($"model: x\ninputs: {{ x: {{ value: -200, typeB: [{{ {term} }}] }} }}").Gum.U!.Value, 1e-7);
        Assert.Equal(u, TypeBTerm.Parse(term.Replace(": ", "="), "--type-b", 0).UAt(200), 1e-7);
    }

    [Fact]
    public void Autocorrelation_counts_unless_the_readings_are_said_to_be_independent()
    {
        double[] readings = Wandering(400);
        string budget = $"model: 2 * x\ninputs: {{ x: {{ readings: [{string.Join(", ", readings)}] }} }}\n";
        double naive = MathNet.Numerics.Statistics.Statistics.StandardDeviation(readings) / 20;

        Assert.Equal(2 * Statistics.Analyzer.Analyze(readings).Interval!.U, Combine(budget).Gum.U!.Value, 1e-12);
        Near(
            [(2 * naive, 1e-12), (399, 1e-6)],
            Combine(budget + "independentReadings: true").Gum.U,
            Combine(budget + "independentReadings: true").Gum.NuEff);
    }

    [Fact]
    public void Constant_readings_alone_leave_the_uncertainty_unknown() =>
        Assert.True(
            Combine(
                "model: x\ninputs: { x: { readings: [3, 3, 3, 3] } }") is
            {
                Gum: { Value: 3, U: null, Reason: not null },
                MonteCarlo.HalfWidth: null
            });

    [Fact]
    public void Readings_that_cancel_exactly_cost_no_degrees_of_freedom()
    {
        CombinedBudget result = Combine(
            "model: a - b\ninputs: { a: { readings: [1, 2, 3] }, b: { readings: [1, 2, 3], u: 1 } }\nsimultaneous: [a, "
            + "b]\nindependentReadings: true");

        Assert.Equal((1, null, 1), (result.Gum.U, result.Gum.NuEff, result.Kurtosis.U));
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_size_of_the_unit_does_not_matter(double size) =>
        Assert.Equal(0.1, Combine($"model: x * {size}\ninputs: {{ x: {{ value: 1, u: 0.1 }} }}").MonteCarlo.U!.Value / size, 0.003);

    [Theory]
    [InlineData("model: x^2\ninputs: { x: { value: 0.1, u: 1 } }", "methods-disagree")]
    [InlineData("model: sqrt(x)\ninputs: { x: { value: 1, u: 1 } }", "failed-trials")]
    [InlineData("model: x\ninputs: { x: { readings: [5, 5, 5], resolution: 1 } }", "constant")]
    [InlineData("model: x\ninputs: { x: { value: 1, u: 1 }, y: { readings: [1, 2] } }", "unused-input")]
    public void What_a_user_should_know_is_flagged(string budget, string code) =>
        Assert.Contains(code, Combine(budget).Flags.Select(flag => flag.Code));

    [Fact]
    public void An_input_from_a_file_brings_the_readers_remarks_and_must_be_in_the_files_unit()
    {
        using TempFolder folder = new();
        string input = $"model: x\ninputs:\n  x:\n    file: {folder.Write("v.csv", "v [mV]\n1.5\n-9999\n1.25\n1.75\n")}\n";

        Assert.Contains("-9999", Assert.Single(Combine(input + "    unit: mV").Flags, flag => flag.Code == "file-note").Text);
        Assert.Contains("readings are in mV", Assert.Throws<InputException>(() => Combine(input + "    unit: V")).Message);
    }

    [Fact]
    public void An_input_from_a_recording_says_that_its_recorded_terms_are_left_out()
    {
        using TempFolder folder = new();
        using (Recorder recorder = new(folder.Path, TimeProvider.System, _ => { }))
        {
            ErrorModel errors = new() { Terms = [TypeBTerm.Parse("u=0.5", "", 0)] };
            recorder.Add(StoredSetting.FromJson(DateTimeOffset.UnixEpoch, SettingKinds.Budget, "v", errors));
            recorder.Add(
                new Series("v", "V", "dmm", ""), new ReadingBlock(new(1, 0, DateTimeOffset.UtcNow.AddHours(-1), 0.1), Wandering(200)));
            recorder.Flush(last: true);
        }

        Assert.Contains("recorded-terms", Combine($"model: x\ninputs:\n  x:\n    file: {folder.Path}").Flags.Select(flag => flag.Code));
    }

    [Theory]
    [InlineData("model: a / B\ninputs: { a: 1, b: 2 }", ":1: model: unknown name 'B'. Did you mean 'b'?")]
    [InlineData("model: a / b\ninputs: { a: 1, b: { readings: [-1, 1] } }\nindependentReadings: true", "division by zero in a / b")]
    [InlineData(Three + "correlations: [[a, b, 0.9], [a, c, 0.9], [b, c, -0.9]]", "matrix of a, b, c is impossible")]
    [InlineData(Three + "correlations: [[a, b, 1.2]]", "1.2 is impossible")]
    [InlineData(Three + "correlations: [[a, b, 0.2], [b, a, 0.3]]", "named together once")]
    [InlineData(Three + "simultaneous: [[a, b]]", "'a' has no readings")]
    [InlineData("model: Po / Pi\ninputs: { Po: 1, Pi: 2 }", "Write [Pi] for yours")]
    [InlineData(Three + "p: 95", "not a coverage probability")]
    [InlineData("model: a * b\ninputs: { a: { readings: [1, 2, 3] }, b: { readings: [1, 2] } }\nsimultaneous: [[a, b]]", "'a' has 3 and 'b' has 2")]
    [InlineData("model: a\ninputs: { a: { readings: [1] } }", "two readings or more")]
    [InlineData("model: a\ninputs: { a: { value: 1, typeB: [{ unifrom: 1 }] } }", "Did you mean 'uniform'?")]
    [InlineData("model: a\ninputs: { a: { value: 1, uniform: -1 } }", "zero or more")]
    [InlineData("model: a\ninputs: { a: { value: 1, certificate: 1 } }", "needs its coverage factor")]
    [InlineData("model: a\ninputs: { a: { file: impedance.csv } }", "Choose one with 'column': V, I, phi")]
    public void A_wrong_budget_is_told_where_and_what(string budget, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<InputException>(() => Combine(budget)).Message);

    [Fact]
    public void The_schema_takes_the_examples_and_has_the_keys_of_the_program_and_the_manual()
    {
        JsonElement schema = JsonSerializer.Deserialize<JsonElement>(SchemaText);
        string manual = File.ReadAllText(Repository.File("docs/budgets.md"));

        Assert.All(Directory.GetFiles(Repository.File("examples/budgets"), "*.yaml"), path =>
        {
            Assert.True(Schema.Evaluate(JsonSerializer.SerializeToElement(PlainYaml.Of(YamlFile.Load(path)))).IsValid, path);
            Assert.InRange(Combine(File.ReadAllText(path)).Gum.K ?? 0, 1.9, 13);
        });
        Assert.Equal(BudgetFile.Keys.Order(), schema.GetProperty("properties").EnumerateObject().Select(key => key.Name).Order());
        Assert.Equal(
            TypeBTerm.Keys.Order(),
            schema.GetProperty("$defs").GetProperty("term").GetProperty("properties").EnumerateObject().Select(key => key.Name).Order());
        Assert.All(BudgetFile.Keys.Concat(TypeBTerm.Keys), key => Assert.Matches($@"`[^`]*\b{key}\b[^`]*`", manual));
    }

    private static string Example(string name) => File.ReadAllText(Repository.File($"examples/budgets/{name}"));

    private static CombinedBudget Combine(string text, int? trials = 20_000)
    {
        BudgetFile file = new(YamlFile.Parse(text, Repository.File("examples/budgets/test.yaml")));
        return new BudgetEvaluation(file, file.P).Run(new() { Trials = trials });
    }

    private static void Near((double Value, double Within)[] expected, params double?[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First.Value, pair.Second!.Value, pair.First.Within));

    /// <summary>Each reading keeps nine tenths of the last one's noise.</summary>
    private static double[] Wandering(int count)
    {
        (Random random, double last) = (new(1), 0);
        return
        [
            .. Enumerable.Range(0, count)
            .Select(_ => 10 + (0.01 * (last = (0.9 * last) + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))),
        ];
    }
}
