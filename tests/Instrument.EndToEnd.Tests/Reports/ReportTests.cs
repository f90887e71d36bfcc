using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Reports;

public sealed partial class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_result_is_stated_with_its_coverage_factor_probability_and_degrees_of_freedom()
    {
        // Mean 3 and s = √2.5, so u = 0.707; Student's t for 4 degrees of freedom is 2.776.
        string text = TextOf(await Report(_folder.Write("five.csv", "v\n1\n5\n2\n4\n3\n"), "--acf", "independent", "--clean", "none"));

        Assert.Contains("3.0 ± 2.0", text, StringComparison.Ordinal);
        Assert.Contains("u = 0.71 and the coverage factor k = 2.78", text, StringComparison.Ordinal);
        Assert.Contains("4.0 degrees of freedom and a coverage probability of 95 %", text, StringComparison.Ordinal);
        Assert.Contains("type A only", text, StringComparison.Ordinal);
        Assert.Contains("too-short", text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_command_in_the_report_of_a_file_repeats_its_result_and_both_hashes_can_be_checked()
    {
        Outside.RequireLinux();
        double[] readings = Noise(1500);
        string file = _folder.Write(
            "it's a log.csv",
            "other;volts\n" + string.Concat(readings.Select((reading, i) => $"{i % 7};{(i == 9 ? "OVLD" : Text(reading))}\n")));

        string html = await Report(file, "--column", "volts", "--interval", "0.1s", "--p", "0.99", "--tones", "1.5Hz, 2Hz");

        await AssertRepeats(html);
        Assert.Contains("(99 %", html, StringComparison.Ordinal);
        Assert.Contains(HashOf(readings.Where((_, i) => i != 9)), html, StringComparison.Ordinal);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(await File.ReadAllBytesAsync(file))), html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_report_of_a_recording_tells_of_its_stand_and_can_be_repeated_from_the_export()
    {
        Outside.RequireLinux();
        string stand = _folder.Write("stand.yaml", """
            deviceUnderTest: Reference 7
            operator: Night shift
            ambient: 23 °C
            http:
              hosts: [inside.test]
            devices:
              - name: meter
                profile: simulator
                settings: { rate: 500 }
                certificate: { number: C-17, date: 2001-01-01, due: 2002-01-01 }
                signals: [mean=10 white=0.001]
                channels: [{ name: +5 V, unit: V, p: 0.9, limits: { low: 9, high: 11 } }]
            """);
        await Child.Run(Child.Instrument, "run", stand, "--data", _folder["data"], "--listen", "127.0.0.1:0", "--duration", "2s");

        string html = await Report(_folder["data"], "--method", "ftz");

        string[] facts = ["Reference 7", "Night shift", "23 °C", "C-17", "OVERDUE", "(90 %", "ftz", "PASS", "rate: 500", " UTC to "];
        Assert.All(facts, fact => Assert.Contains(fact, TextOf(html), StringComparison.Ordinal));
        Assert.DoesNotContain("inside.test", html, StringComparison.Ordinal);
        await AssertRepeats(html);
        Assert.Contains(await HashOfExport(), html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_a_type_B_term_the_stated_uncertainty_is_the_combined_one()
    {
        // u_A² = 0.5 with 4 degrees of freedom and u_B² = 4, so u_c = 2.12, ν_eff = 324, k = 1.967 and U = 4.17.
        string text = TextOf(
            await Report(
                _folder.Write("five.csv", "v\n1\n5\n2\n4\n3\n"), "--acf", "independent", "--clean", "none", "--type-b", "normal=2"));

        string[] facts =
            ["3.0 ± 4.2", "uc = 2.1 and the coverage factor k = 1.97", "k = 2.0, combined", "11.1 %", "88.9 %", "324", "--type-b normal=2"];
        Assert.All(facts, fact => Assert.Contains(fact, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task After_a_null_the_hash_is_still_that_of_the_readings_that_its_period_exports()
    {
        Outside.RequireLinux();
        using (Child stand = Child.Start(Child.Instrument, "run", "--demo", "--data", _folder["data"], "--listen", "127.0.0.1:0"))
        {
            await Wait.Until(() => Address().IsMatch(stand.Error));
            using HttpClient client =
                new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(Address().Match(stand.Error).Value) };
            (await client.PostAsync("api/channels/white/null", new StringContent("""{ "count": 100 }""", null, "application/json"))).EnsureSuccessStatusCode();
            (await client.PostAsync("api/channels/white/measure", new StringContent("""{ "count": 100 }""", null, "application/json")))
                .EnsureSuccessStatusCode();
            stand.Signal(Child.Terminate);
            await stand.Exit();
        }

        string html = await Report(_folder["data"], "--column", "white");

        await AssertRepeats(html);
        Assert.Contains("subtracted from every reading", html, StringComparison.Ordinal);
        Assert.Contains(
            await HashOfExport(Repeat().Match(html).Groups["arguments"].Value.Split(' ')[4..8]), html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plain_file_takes_its_details_from_a_stand_file_without_devices()
    {
        string html = await Report(
            Readings(100, 1), "--stand", _folder.Write("details.yaml", "deviceUnderTest: Shunt <b>4</b>\noperator: Day shift\n"));

        Assert.Contains("Shunt &lt;b&gt;4&lt;/b&gt;", html, StringComparison.Ordinal);
        Assert.Contains("Day shift", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(500)]
    public async Task A_million_readings_make_less_than_5_MB_in_one_column_or_hundreds(int columns)
    {
        string html = await Report(Readings(1_000_000 / columns, columns));

        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1_000_000, 5_000_000);
        Assert.Equal(columns, Regex.Count(html, "class=\"result\""));
    }

    [Theory]
    [InlineData("7\n")]
    [InlineData("7\n7\n7\n7\n")]
    [InlineData("1e-300\n3e-300\n2e-300\n")]
    public async Task A_record_with_little_to_say_still_makes_a_report(string readings) =>
        Assert.Contains("⚠", await Report(_folder.Write("few.txt", readings)), StringComparison.Ordinal);

    [Theory]
    [InlineData("report.pdf", "end '")]
    [InlineData("absent/report.html", "does not exist")]
    public async Task A_wrong_output_is_refused_with_the_reason(string output, string reason)
    {
        Exited exited = await Child.Run(Child.Instrument, "report", Readings(50, 1), "--output", _folder[output]);

        Assert.Equal(2, exited.Code);
        Assert.Contains(reason, exited.Error, StringComparison.Ordinal);
    }

    private static double[] Noise(int count, int seed = 1)
    {
        Random random = new(seed);
        return
        [
            .. Enumerable.Range(0, count)
            .Select(_ => Math.Round(10 + (0.001 * (random.NextDouble() + random.NextDouble() + random.NextDouble())), 9)),
        ];
    }

    private static string Text(double reading) => reading.ToString("R", CultureInfo.InvariantCulture);

    private static string HashOf(IEnumerable<double> readings) =>
        Convert.ToHexStringLower(SHA256.HashData([.. readings.SelectMany(BitConverter.GetBytes)]));

    private static string TextOf(string html) =>
        WebUtility.HtmlDecode(Tag().Replace(html[..html.IndexOf("</main>", StringComparison.Ordinal)], ""));

    private static async Task AssertRepeats(string html)
    {
        Match repeat = Repeat().Match(html);
        Exited again = await Child.Run("/bin/sh", "-c", $"'{Child.Instrument}' {WebUtility.HtmlDecode(repeat.Groups["arguments"].Value)}");
        Assert.True(again.Code == 0, again.Error);
        Assert.Contains($": {WebUtility.HtmlDecode(repeat.Groups["result"].Value)}", again.Output, StringComparison.Ordinal);
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"class=""command"">instrument (?<arguments>.+?)</pre>.*?<samp>(?<result>.+? ± .+?)</samp>", RegexOptions.Singleline)]
    private static partial Regex Repeat();

    [GeneratedRegex(@"(?<=Listening on )\S+(?=\s)")]
    private static partial Regex Address();

    /// <summary>Of the recording's first channel.</summary>
    private async Task<string> HashOfExport(params string[] period)
    {
        Exited export = await Child.Run(Child.Instrument, ["export", _folder["data"], "--channel", "1", "--output", "-", .. period]);
        return HashOf(
            export.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture)));
    }

    private string Readings(int rows, int columns) =>
        _folder.Write(
            "readings.csv", string.Concat(Noise(rows * columns).Chunk(columns).Select(row => string.Join('\t', row.Select(Text)) + "\n")));

    private async Task<string> Report(params string[] arguments)
    {
        Exited exited = await Child.Run(Child.Instrument, ["report", .. arguments, "--output", _folder["report.html"]]);
        Assert.True(exited.Code == 0, exited.Error);
        return await File.ReadAllTextAsync(_folder["report.html"]);
    }
}
