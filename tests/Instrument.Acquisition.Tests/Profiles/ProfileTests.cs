using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Instrument.Core.Text;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Tests.Profiles;

public class ProfileTests
{
    public static TheoryData<string> Shipped => [.. ProfileCatalog.Names];

    [Theory]
    [MemberData(nameof(Shipped))]
    [Trait("Category", "Slow")]
    public void Every_choice_of_every_setting_gives_a_valid_profile(string name)
    {
        Profile profile = Simulated.Profile(name);
        foreach (Setting setting in profile.Settings.All.Where(setting => profile.Yaml["settings"]![setting.Name]!["choices"] is not null))
        {
            Assert.All(setting.Allowed.Split(", "),
                choice => Assert.Equal(choice, Simulated.Profile(name, $"{setting.Name}={choice}").Settings[setting.Name]));
        }

        Assert.NotEqual(name, profile.Title);
    }

    // The one-year limits at full scale in the 34401A's service guide.
    [Theory]
    [InlineData(0.1, 8.5e-6)]
    [InlineData(1, 47e-6)]
    [InlineData(10, 400e-6)]
    [InlineData(100, 5.1e-3)]
    [InlineData(1000, 55e-3)]
    public void The_accuracy_of_the_range_in_use_gives_the_published_limit(double range, double limit)
    {
        Accuracy accuracy = Simulated.Profile("keysight-34401a", $"range={range:E3}").Accuracy!;

        Assert.Equal(1, (accuracy.PercentOfReading + accuracy.PercentOfRange) * accuracy.Range / 100 / limit, 12);
        Assert.Null(accuracy.CoverageFactor);
        Assert.Null(accuracy.UnmetCondition);
    }

    [Fact]
    public void Accuracy_is_withheld_or_qualified_outside_the_data_sheet_s_conditions()
    {
        Assert.Null(Simulated.Profile("keysight-34461a", "range=auto").Accuracy);
        Assert.Null(Simulated.Profile("keysight-34461a", "function=ohms", "range=100").Accuracy);
        Assert.Equal(2, Simulated.Profile("keysight-34465a").Accuracy!.CoverageFactor);
        Assert.EndsWith(
            "nplc 10 or 100, not 1.", Simulated.Profile("keysight-34461a", "nplc=1").Accuracy!.UnmetCondition, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("protocol: scpi\nqeury: READ?", "my.yaml:2: unknown key 'qeury'. Did you mean 'query'?")]
    [InlineData("protocl: scpi", "my.yaml:1: unknown key 'protocl'. Did you mean 'protocol'?")]
    [InlineData("protocol: line", "my.yaml:1: protocol: 'line' is not known. Did you mean 'lines'?")]
    [InlineData("protocol: lines\n\nserial: { baud: fast }", "my.yaml:3: baud:")]
    [InlineData("protocol: lines\npattern: '(?<a>'", "my.yaml:2: pattern: not a usable regular expression")]
    [InlineData("protocol: lines\npattern: 'T=(.*)'", "my.yaml:2: pattern: name at least one field")]
    [InlineData("protocol: lines\nsettings: { rate: { default: 1, min: 0, max: 2 } }\nstart: [RATE $(rat)]",
        "my.yaml:3: there is no setting 'rat'. Did you mean 'rate'?")]
    [InlineData("protocol: modbus\nregisters: { function: 4, address: 0, type: float32, count: 70 }",
        "my.yaml:2: registers: one request reads at most 125")]
    [InlineData("protocol: frames\nsync: [1]\nfields: [{ type: int12 }]", "my.yaml:3: type: 'int12' is not known")]
    public void A_wrong_profile_names_its_line_and_the_nearest_valid_word(string text, string expected) =>
        Assert.StartsWith(
            expected, Assert.Throws<InputException>(() => new Profile("my", "my.yaml", text, [])).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "profile: keysight-3440a\nport: COM1", "stand.yaml:1: there is no profile 'keysight-3440a'. Did you mean 'keysight-34401a'?")]
    [InlineData(
        "profile: fluke-45\nport: COM1\nsettings:\n  rat: F", "stand.yaml:4: the profile has no setting 'rat'. Did you mean 'rate'?")]
    [InlineData("profile: fluke-45\nport: COM1\nsettings: { rate: X }", "stand.yaml:3: rate cannot be 'X'. It takes S, M, F.")]
    [InlineData("profile: keysight-34970a\nport: COM1\nsettings: { scan: '101);*RST' }", "stand.yaml:3: scan cannot be")]
    [InlineData("profile: fluke-45", "stand.yaml:1: the key 'port' is missing")]
    [InlineData("profile: fluke-45\nport: COM1\nsignals: [mean=1]", "stand.yaml:3: signals: only the profile 'simulator'")]
    [InlineData("profile: arduino-lines\nport: COM1\naddress: 3", "stand.yaml:1: the profile 'arduino-lines' takes no address")]
    [InlineData("profile: dataq-di-2108\nport: COM1\ninterval: 1s", "stand.yaml:1: 'dataq-di-2108' samples by its own clock")]
    [InlineData("profile: simulator\nsignals: [ar=1:2]", "stand.yaml:2: in 'ar=1:2', PHI must lie")]
    public void A_wrong_device_entry_names_its_line(string text, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InputException>(() => Device(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("latin1")]
    [InlineData("utf-16")]
    [InlineData("utf-8")]
    public void A_profile_keeps_its_unit_in_any_encoding(string encoding)
    {
        using TempFolder folder = new();
        File.WriteAllText(folder["old.yaml"], "protocol: lines\r\nunit: °C\r\n", System.Text.Encoding.GetEncoding(encoding));

        Assert.Equal("°C", ProfileCatalog.Load(folder["old.yaml"]).Unit);
    }

    [Fact]
    public void The_fingerprint_changes_with_what_is_measured_and_with_nothing_else()
    {
        const string Meter = "profile: keysight-34401a\nport: COM1\n";

        Assert.Equal(Device(Meter).Fingerprint, Device(Meter + "trace: true\nsettings: { range: 10.0 }").Fingerprint);
        Assert.Distinct(
            new[] { "", "settings: { range: 1 }", "baud: 4800", "interval: 1s", "address: 3" }.Select(
                change => Device(Meter + change).Fingerprint));
    }

    [Fact]
    public void The_fingerprint_ignores_how_a_profile_is_written_and_keeps_its_recipe()
    {
        static string Of(string text) => new DeviceDefinition("dmm", new Profile("my", "my.yaml", text, []), "COM1").Fingerprint;
        const string Plain = "protocol: scpi\nquery: READ?\nstart: [A, B]";

        Assert.Equal(Of(Plain), Of("# A note.\ntitle: Mine\nusb: '0403'\nstart:\n  - A\n  - 'B'\nquery: READ?\nprotocol: scpi\nstop: [C]"));
        Assert.Distinct(new[] { Plain, Plain.Replace("A, B", "B, A"), Plain.Replace("A, B", "'A,B'"), Plain + "\nunit: V" }.Select(Of));
        Assert.Equal(
            Digest.Of("dmm\nCOM1\n\n9600 8N1 none True True\n\n3\n||\n{protocol=4:scpi,query=5:READ?,start=[1:A,1:B]}"), Of(Plain));
    }

    [Fact]
    public void A_shipped_profile_keeps_the_fingerprint_that_recordings_hold() =>
        Assert.Equal("1bf1488db5396c49", Device("profile: keysight-34401a\nport: COM1").Fingerprint);

    private static DeviceDefinition Device(string text) => DeviceDefinition.Read(YamlFile.Parse(text, "stand.yaml"), Simulated.Drivers);
}
