namespace Instrument.EndToEnd.Tests.Devices;

/// <summary>A first reading for a user who names only a port.</summary>
public sealed class NoProfileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("keysight-34461a", "--hislip", "V")]
    [InlineData("scpi", "--vxi11", null)]
    [InlineData("fs9922", "--tcp", "V")]
    public async Task The_profile_is_picked_from_what_the_instrument_says(string profile, string link, string? unit)
    {
        using Simulating device = await Simulating.Start(profile, link, "0", "--rate", "50", "--signal", "mean=2.5");

        Exited measured = await Run("measure", "--port", device.Port, "--count", "5", "--json");

        Assert.Contains($"Using --profile {profile}:", measured.Error, StringComparison.Ordinal);
        Assert.Equal(
            (2.5, unit), (measured.Channel(0).GetProperty("mean").GetDouble(), measured.Channel(0).GetProperty("unit").GetString()));
    }

    [Fact]
    public async Task Probe_saves_a_profile_that_works_and_fits_only_that_model()
    {
        using Simulating device = await Simulating.Start("scpi", "--tcp", "0", "--signal", "mean=2.5");

        await Run("probe", device.Port, "--save", _folder["mine.yaml"]);
        Exited measured = await Run("measure", "--profile", _folder["mine.yaml"], "--port", device.Port, "--count", "5", "--json");

        Assert.Contains("identity: 'Meter'", File.ReadAllText(_folder["mine.yaml"]), StringComparison.Ordinal);
        Assert.Equal(2.5, measured.Channel(0).GetProperty("mean").GetDouble());
    }

    [Fact]
    public async Task Every_line_of_standard_input_is_read()
    {
        Outside.RequireLinux();
        string program = Child.Instrument;

        Exited measured = await Child.Run(
            "sh", "-c", "printf %s \"$(seq 100)\" | \"$0\" measure --port - --count 100 --clean none --json", program);

        Assert.Equal(50.5, measured.Channel(0).GetProperty("mean").GetDouble());
    }

    [Fact]
    public async Task Profiles_can_be_searched_and_say_what_they_were_checked_against()
    {
        Exited listed = await Run("profiles", "--search", "kern balance");

        Assert.Matches(@"^PROFILE.*\nkern-ew +lines +captured bytes +Kern.*\n$", listed.Output.ReplaceLineEndings("\n"));
    }

    public void Dispose() => _folder.Dispose();

    private static Task<Exited> Run(params string[] arguments) => Child.Run(Child.Instrument, arguments);
}
