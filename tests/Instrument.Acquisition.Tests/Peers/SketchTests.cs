using Instrument.Acquisition.Tests.Harness;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Peers;

public class SketchTests
{
    [Theory]
    [InlineData("lines", "counter=1")]
    [InlineData("binary", "channels=2")]
    public async Task An_example_sketch_compiled_for_the_host_is_read_by_its_profile(string name, string setting)
    {
        using TempFolder folder = new();
        string board = Repository.File("tests/Instrument.Acquisition.Tests/Peers/arduino_board.cpp");
        string sketch = Repository.File($"examples/arduino/{name}/{name}.ino");
        Exited compiled = await Child.Run(
            Outside.Program("g++"), "-Wall", "-Werror", $"-DSKETCH=\"{sketch}\"", board, "-o", folder["board"]);
        Assert.True(compiled.Code == 0, compiled.Error);
        await Child.Run(Outside.Program("sh"), "-c", "\"$0\" > \"$1\"", folder["board"], folder["sent"]);

        Capture capture = Decoding.Of(Simulated.Profile($"arduino-{name}", setting), [File.ReadAllBytes(folder["sent"])]);

        Assert.Equal(Enumerable.Repeat<double[]>([512, 77], 18), capture.Readings.Select(reading => reading.Scan));
        Assert.Equal((10, 2), capture.All<Gap>().Select(gap => (gap.FirstSlot, gap.Slots)).Single());
    }
}
