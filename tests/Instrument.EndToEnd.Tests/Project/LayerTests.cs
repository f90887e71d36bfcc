using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Instrument.EndToEnd.Tests.Project;

public class LayerTests
{
    [Theory]
    [InlineData("Statistics")]
    [InlineData("Core")]
    [InlineData("Simulators", "Core", "Acquisition")]
    [InlineData("Acquisition", "Core")]
    [InlineData("Files", "Core")]
    [InlineData("Recording", "Core")]
    [InlineData("Service", "Core", "Statistics", "Acquisition", "Files", "Recording", "Simulators")]
    public void A_project_uses_only_those_below_it(string project, params string[] allowed)
    {
        IEnumerable<string> ours = Assembly.Load($"Instrument.{project}").GetReferencedAssemblies()
            .Select(name => name.Name!).Where(name => name.StartsWith("Instrument", StringComparison.OrdinalIgnoreCase));
        Assert.Empty(ours.Except(allowed.Select(name => $"Instrument.{name}")));
    }

    [Fact]
    public void The_statistics_touch_no_file_clock_thread_or_console()
    {
        using PEReader file = new(File.OpenRead(Assembly.Load("Instrument.Statistics").Location));
        MetadataReader metadata = file.GetMetadataReader();
        string[] used = [.. metadata.TypeReferences.Select(handle => metadata.GetString(metadata.GetTypeReference(handle).Name))];
        Assert.Contains("Math", used);
        Assert.Empty(used.Intersect(["File", "FileStream", "Console", "DateTime", "DateTimeOffset", "TimeProvider", "Stopwatch", "Thread", "Task", "Parallel"]));
    }
}
