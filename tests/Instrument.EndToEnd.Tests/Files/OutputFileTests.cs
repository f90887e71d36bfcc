namespace Instrument.EndToEnd.Tests.Files;

public class OutputFileTests
{
    [Theory]
    [InlineData("absent/out.csv", "absent' does not exist. Create it")]
    [InlineData("folder.csv", "folder.csv' is a folder")]
    [InlineData(null, "a folder that you may write to")]
    public async Task An_export_that_cannot_be_written_names_the_place_and_what_to_do(string? output, string message)
    {
        using TempFolder folder = new();
        Directory.CreateDirectory(folder["folder.csv"]);
        await Child.Run(Child.Instrument, "run", "--demo", "--duration", "1s", "--data", folder["data"], "--listen", "127.0.0.1:0");

        // An administrator may write to a read-only folder, but nobody can make a file of so long a name.
        Exited refused =
            await Child.Run(Child.Instrument, "export", folder["data"], "--output", folder[output ?? new string('a', 300) + ".csv"]);

        Assert.Equal(2, refused.Code);
        Assert.Contains(message, refused.Error);
        Assert.DoesNotContain("partial", refused.Error);
    }
}
