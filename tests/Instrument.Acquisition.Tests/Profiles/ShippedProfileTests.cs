using System.Text;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Capture = Instrument.Acquisition.Tests.Harness.Capture;

namespace Instrument.Acquisition.Tests.Profiles;

public class ShippedProfileTests
{
    private const double Overload = double.PositiveInfinity;

    public static TheoryData<string> Plain =>
        [.. ProfileCatalog.Instruments.Where(profile => profile.Yaml["simulator"] is { } simulator && simulator["model"] is null)
            .Select(profile => profile.Name)];

    [Theory]
    [MemberData(nameof(Plain))]
    [Trait("Category", "Slow")]
    public async Task A_profile_reads_replies_of_the_documented_form(string name)
    {
        using Simulated simulated = new(Simulated.Profile(name), Simulated.Playing("mean=1.25 ramp=0.5"), overTcp: true);
        using Capture capture = new(simulated.Device with { Interval = 0.02, Timeout = 60 });

        await capture.Until(() => capture.Count >= 3);

        Assert.Equal([1.25, 1.75, 2.25], capture.Values[..3]);
    }

    [Fact]
    public void Each_says_what_it_was_checked_against() =>
        Assert.All(ProfileCatalog.Instruments, profile => Assert.NotNull(profile.CheckedAgainst));

    // The rows are those of the instrument in the file of captured bytes, counted from 0, and the values are their stated meanings.
    [Theory]
    [InlineData("FS9721", 0, "fs9721", 4.99, "V")]
    [InlineData("FS9721", 1, "fs9721", 100.3, "Ω")]
    [InlineData("FS9721", 2, "fs9721", 99.9, "Hz")]
    [InlineData("FS9922", 0, "fs9922", 0.3482, "V")]
    [InlineData("FS9922", 1, "fs9922", Overload, "Ω")]
    [InlineData("ES51978", 0, "iso-tech-idm103n", 6.79e6, "Ω")]
    [InlineData("ES51962", 0, "iso-tech-idm103n", -0.0021, "V")]
    [InlineData("UT71", 0, "uni-t-ut71", 0, "V")]
    [InlineData("Metex", 0, "metex-14", -1.39, "V")]
    [InlineData("Metex", 1, "metex-14", Overload, "°C")]
    [InlineData("Kern", 0, "kern-ew", 26.9, "g")]
    [InlineData("Kern", 1, "kern-ew", 26.9, "g")]
    [InlineData("Kern", 2, "kern-ew", 635.8, "ct")]
    [InlineData("Kern", 3, "kern-ew", Overload, "")]
    [InlineData("HP 53131A", 1, "hp-53131a", 9999978.4, "Hz")]
    [InlineData("HP 53131A", 2, "hp-53131a-talk", 0.1000002481, "µs")]
    [InlineData("Keithley 2400", 0, "keithley-2400-meter", -5.033e-11, "A")]
    [InlineData("Keithley 2700", 0, "keithley-2700", 0.199919507, "V")]
    [InlineData("Fluke 289", 0, "fluke-289", -2.3e-5, "V")]
    [InlineData("Fluke 289", 1, "fluke-289", Overload, "")]
    [InlineData("Fluke 7341", 0, "fluke-7341", 55.69, "°C")]
    [InlineData("Sartorius", 0, "sartorius-sbi", 0.1234, "g")]
    [InlineData("Sartorius", 1, "sartorius-sbi", 5.4321, "")]
    [InlineData("Ohaus", 0, "ohaus", 0.01, "g")]
    public async Task Captured_bytes_decode_to_their_meaning(string instrument, int row, string name, double value, string unit)
    {
        Profile profile = Simulated.Profile(name);
        string reply = CapturedReply(instrument, row);
        string? query = profile.Yaml["query"]?.Text();
        string identity = profile.Yaml["simulator"]?["identity"]?.Text() ?? "";
        using Scripted device = new(
            query is null ? string.Concat(Enumerable.Repeat(reply, 20)) : "",
            command => command.Trim() switch
            {
                _ when query is null => null,
                string asked when asked == query => reply.TrimEnd(),
                "*IDN?" or "ID" or "*ver" => identity,
                ":SYST:ERR?" => "0",
                ":OUTP?" => "1",
                _ => null,
            },
            Encoding.Latin1);
        using Capture capture = device.Watch(profile);

        await capture.Until(() => capture.Count >= 2);

        Assert.All(capture.Readings, found => Assert.Equal(value, found.Scan[^1], 1e-15 * Math.Min(Math.Abs(value), 1e9)));
        Assert.Equal(unit, capture.All<DeviceInfo>()[0].Channels[^1].Unit);
    }

    [Theory]
    [InlineData("HP 53131A", "hp-53131a")]
    [InlineData("Keithley DAQ6510", "keithley-daq6510")]
    [InlineData("Korad", "korad-ka3005p")]
    [InlineData("Keithley 2015", "scpi")]
    public void A_captured_identity_picks_its_profile(string instrument, string name) =>
        Assert.Equal(name, Discovery.Prober.ProfilesFor(CapturedReply(instrument, 0)).Single().Name);

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(1, 10, false)]
    public async Task A_calibrator_s_captured_read_back_is_accepted_only_for_dc(int row, double volts, bool isDc)
    {
        string output = CapturedReply("Fluke 5522A", row);
        string noError = CapturedReply("Fluke 5522A", 2);
        using Scripted calibrator = new("", command =>
            command switch
            {
                "*IDN?" => "FLUKE,5522A,1,1",
                "OUT?" => output,
                "ERR?" => noError,
                "OPER?" => "0",
                "*OPC?" => "1",
                _ => null
            });
        using Capture capture = calibrator.Watch(Simulated.Profile("fluke-5500a"));

        Exception? error = await Record.ExceptionAsync(() => capture.Device!.Source!.SetAsync("voltage", volts));

        Assert.Equal(isDc, error is null);
    }

    [Fact]
    public void A_metex_in_logic_mode_gives_no_reading_and_a_twin_packet_counts_once()
    {
        Assert.Equal([1.5], Decoding.Of(Simulated.Profile("metex-14"), "DC  1.500   V\rLO   rdy     \r").Values);
        Assert.Equal([1, 1, 2], Decoding.Of(Simulated.Profile("iso-tech-idm103n"), Packets("1000 1000 1000 1000 2000 2000")).Values);

        static string Packets(string digits) => string.Concat(digits.Split(' ').Select(each => $"1{each};00:\r\n"));
    }

    [Theory]
    [InlineData("mettler-mt-sics", "S S     875.31 g\r\nS S    4875.3  g\r\n", new[] { 875.31, 4875.3 })]
    [InlineData("and-balance", "ST,+12.345679  g\r\nST,+12.345678  g\r\nST,+12.45678  g\r\n", new[] { 12.345679, 12.345678 })]
    [InlineData("sartorius-sbi", "N     +   5.4321    \r\nN     +   5.4322 g  \r\nN     +  27.1610 ct \r\nN     +   5.4323 g  \r\n",
        new[] { 5.4321, 5.4322, 5.4323 })]
    public void Balances_are_read_in_each_of_their_forms(string name, string lines, double[] expected) =>
        Assert.Equal(expected, Decoding.Of(Simulated.Profile(name), lines).Values);

    [Fact]
    public async Task Current_is_measured_at_the_usual_terminal_unless_the_10_A_range_is_asked_for()
    {
        using Simulated simulated = new(
            Simulated.Profile("keysight-34461a", "function=dci"), Simulated.Playing("mean=0.025"), overTcp: true);
        using Capture capture = new(simulated.Device);

        await capture.Until(() => capture.Count > 0);

        Assert.Equal(0.025, capture.Values[0]);
        Assert.Contains("CONF:CURR:DC 10", Simulated.Profile("keysight-34461a", "function=dci", "range=10").Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_34465a_s_limit_at_1000_V_holds_the_data_sheet_s_addition()
    {
        Accuracy accuracy = Simulated.Profile("keysight-34465a", "range=1000").Accuracy!;

        Assert.Equal(0.056, (accuracy.PercentOfReading + accuracy.PercentOfRange) * 1000 / 100, 12);
    }

    [Theory]
    [InlineData("fluke-8808a", "FLUKE, 8808A, 1, 1.1r", "+1.0E+3 OHM", 1000)]
    [InlineData("fluke-45", "FLUKE, 45, 1, 1.0", "+1E-9 OHMS", double.NaN)]
    [Trait("Category", "Slow")]
    public async Task A_fluke_is_read_without_prompts_in_either_spelling(string name, string identity, string reply, double expected)
    {
        using Scripted meter = new("", command => command.Trim() switch { "*IDN?" => identity, "MEAS1?" => reply, _ => null });
        using Capture capture = meter.Watch(Simulated.Profile(name, "function=ohms"));

        await capture.Until(() => capture.Count > 0);

        Assert.Equal(expected, capture.Values[0]);
    }

    // The digests are those of the released profile files.
    [Theory]
    [InlineData("and-balance", "f226bb9c5c467041")]
    [InlineData("arduino-binary", "c0120cb7b3ad33ad")]
    [InlineData("arduino-lines", "c6712d0f39b601e3")]
    [InlineData("dataq-di-1100", "04c598692b7852a5")]
    [InlineData("dataq-di-2108", "47efea9da5e0414f")]
    [InlineData("fluke-45", "1fd46ded2b47e2df")]
    [InlineData("fluke-8808a", "9e11ed161187c16b")]
    [InlineData("hp-3478a", "795c8b5e46bd776c")]
    [InlineData("keithley-2000", "7043238944813743")]
    [InlineData("keithley-dmm6500", "1dcd5c9249fd4582")]
    [InlineData("keysight-34401a", "c2b85eb6d680777d")]
    [InlineData("keysight-34461a", "5659af97d704a88f")]
    [InlineData("keysight-34465a", "922ab017b0508a0b")]
    [InlineData("keysight-34970a", "8514e6995c97ef88")]
    [InlineData("mettler-mt-sics", "e6ec4ab7b5d05974")]
    [InlineData("uni-t-ut61e", "7555b502c8d42b2c")]
    [InlineData("waveshare-modbus-8ch", "f191badf57f3b849")]
    public void Mended_profiles_keep_the_fingerprints_that_recordings_hold(string name, string expected) =>
        Assert.Equal(expected, new DeviceDefinition("d", Simulated.Profile(name), "COM1").Fingerprint);

    [Theory]
    [InlineData("34401", "Did you mean 'keysight-34401a'?")]
    [InlineData("keithly-2000", "Did you mean 'keithley-2000'?")]
    [InlineData("keithley-2001", "'instrument profiles' lists them.")]
    [InlineData("tektronix-dmm4050", "'instrument profiles' lists them.")]
    public void A_profile_is_suggested_only_when_it_is_close(string typed, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ProfileCatalog.Load(typed)).Message, StringComparison.Ordinal);

    private static string CapturedReply(string instrument, int row)
    {
        string reply = File.ReadLines(Outside.DataFile("captures.tsv"))
            .Where(line => line.StartsWith(instrument, StringComparison.Ordinal)).ElementAt(row).Split('\t')[2];
        if (reply.StartsWith("hex:", StringComparison.Ordinal))
        {
            return Encoding.Latin1.GetString(Convert.FromHexString(reply[4..].Replace(" ", "", StringComparison.Ordinal)));
        }

        return Regex.Unescape(reply) is var text && text[^1] is '\r' or '\n' ? text : text + "\r\n";
    }
}
