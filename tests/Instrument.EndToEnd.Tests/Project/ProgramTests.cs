using System.Diagnostics;

namespace Instrument.EndToEnd.Tests.Project;

public class ProgramTests
{
    [Fact]
    public async Task Running_out_of_memory_is_an_error_that_says_what_to_do()
    {
        ProcessStartInfo start = new(Child.Instrument, ["combine", Repository.File("examples/budgets/transducer.yaml"), "--trials", "1e8"]);
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";
        using Child program = new(start);
        Exited exited = await program.Exit();

        Assert.Equal(3, exited.Code);
        Assert.Contains("not enough memory", exited.Error);
    }
}
