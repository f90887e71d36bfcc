using System.Text.Json;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Devices;

public sealed partial class DeviceCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData(0, "temperature", "°C")]
    [InlineData(1, "value", "Ω")]
    public async Task The_manual_s_new_instruments_work_from_their_yaml_alone(int example, string name, string unit)
    {
        string profile = _folder.Write(
            "new.yaml", Yaml().Matches(File.ReadAllText(Repository.File("docs/profiles.md")))[example].Groups[1].Value);
        using Simulating device = await Simulating.Start(profile, "--tcp", "0", "--signal", "mean=21.5");

        JsonElement channel = (await Run("measure", "--profile", profile, "--port", device.Port, "--count", "20", "--json")).Channel();

        Assert.Equal((name, unit, 21.5),
            (channel.GetProperty("name").GetString(), channel.GetProperty("unit").GetString(), channel.GetProperty("mean").GetDouble()));
    }

    [Theory]
    [InlineData("check", "devices: [{ profile: \"a\\e[2Jb\" }]")]
    [InlineData("profiles", "title: \"a\\e[2Jb\"\nprotocol: lines")]
    public async Task A_control_character_in_a_file_does_not_reach_the_terminal(string command, string yaml)
    {
        Exited exited = await Run(command, _folder.Write("file.yaml", yaml));

        Assert.Contains("a\uFFFD[2Jb", exited.Output + exited.Error, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', exited.Output + exited.Error);
    }

    [Fact]
    public async Task A_replayed_file_arrives_whole_and_the_simulator_accounts_for_it()
    {
        Outside.RequireLinux();
        string file = _folder.Write(
            "log.csv", "a,b\n" + string.Concat(Enumerable.Range(0, 200).Select(row => $"{500 + (row % 7)}.25,{row % 5}\n")));
        using Simulating device = await Simulating.Start("arduino-lines", "--pty", _folder["port"], "--replay", file, "--rate", "2000");

        Exited measured = await Run(
            "measure", "--profile", "arduino-lines", "--port", device.Port, "--count", "200", "--clean", "none", "--json");

        Assert.Equal(500.25 + (594.0 / 200), measured.Channel(0).GetProperty("mean").GetDouble(), 10);
        Assert.Equal(2, measured.Channel(1).GetProperty("mean").GetDouble(), 10);
        Assert.Contains("Sent 200 readings.", (await device.Stop()).Error, StringComparison.Ordinal);
        Assert.Null(new FileInfo(_folder["port"]).LinkTarget);
    }

    [Fact]
    public async Task Trace_shows_the_bytes_both_ways_down_to_the_return_to_local()
    {
        Outside.RequireLinux();
        using Simulating device = await Simulating.Start(
            "keysight-34401a", "--pty", _folder["port"], "--rate", "100", "--signal", "mean=2");

        Exited measured = await Run("measure", "--profile", "keysight-34401a", "--port", device.Port, "--count", "3", "--trace");

        Assert.Matches(@"(?s)> READ\?\\n.*< \+2\.00000000E\+00\\r\\n.*> SYST:LOC\\n", measured.Error);
    }

    [Fact]
    public async Task Probe_names_the_profile_of_a_lan_meter()
    {
        using Simulating device = await Simulating.Start("keithley-dmm6500", "--tcp", "0");

        await Wait.Until(
            async () => (await Run("probe", device.Port)).Output.Contains("--profile keithley-dmm6500", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Profiles_and_ports_are_listed_as_json()
    {
        JsonElement profiles = (await Run("profiles", "--json")).Json().GetProperty("profiles");

        Assert.Equal(
            Directory.GetFiles(Repository.File("hardware-profiles")).Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal),
            profiles.EnumerateArray().Select(profile => profile.GetProperty("name").GetString()));
        Assert.Equal(JsonValueKind.Array, (await Run("ports", "--json")).Json().GetProperty("ports").ValueKind);
    }

    [Theory]
    [InlineData("simulate fluke-54 --tcp 0", "Did you mean 'fluke-45'?")]
    [InlineData("simulate fluke-45", "--pty LINK")]
    [InlineData("simulate uni-t-ut61e --tcp 0 --fault late", "cannot play the fault 'late'")]
    [InlineData("simulate arduino-lines --tcp 0 --rate 1,5", "'1,5' is not a number")]
    public async Task Wrong_usage_exits_with_2_and_says_what_to_do(string arguments, string expected)
    {
        Exited failed = await Run(arguments.Split(' '));

        Assert.Equal(2, failed.Code);
        Assert.Contains(expected, failed.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_simulator_never_replaces_a_user_s_file_with_its_link()
    {
        string file = _folder.Write("notes.txt", "mine");

        Assert.Equal(2, (await Run("simulate", "arduino-lines", "--pty", file)).Code);
        Assert.Equal("mine", File.ReadAllText(file));
    }

    public void Dispose() => _folder.Dispose();

    private static Task<Exited> Run(params string[] arguments) => Child.Run(Child.Instrument, arguments);

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Yaml();
}
