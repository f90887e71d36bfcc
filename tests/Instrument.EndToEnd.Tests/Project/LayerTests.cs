using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace Instrument.EndToEnd.Tests.Project;

public class LayerTests
{
    public static TheoryData<string> Projects { get; } =
        [.. Directory.GetDirectories(Repository.File("src")).Select(folder => Path.GetFileName(folder).Replace("Instrument.Cli", "instrument"))];

    [Theory]
    [InlineData("Statistics")]
    [InlineData("Core")]
    [InlineData("Simulators", "Core", "Acquisition")]
    [InlineData("Acquisition", "Core")]
    [InlineData("Files", "Core")]
    [InlineData("Recording", "Core")]
    [InlineData("Metrology", "Core", "Statistics")]
    [InlineData("Engine", "Core", "Statistics", "Acquisition", "Metrology", "Recording")]
    [InlineData("Evaluation", "Core", "Statistics", "Metrology", "Files", "Recording")]
    [InlineData("Reports", "Core", "Statistics", "Metrology", "Files", "Recording", "Evaluation")]
    [InlineData("Server", "Core", "Statistics", "Acquisition", "Metrology", "Files", "Recording", "Evaluation", "Engine", "Reports")]
    public void A_project_uses_only_those_below_it(string project, params string[] allowed)
    {
        IEnumerable<string> ours = Assembly.Load($"Instrument.{project}").GetReferencedAssemblies()
            .Select(name => name.Name!).Where(name => name.StartsWith("Instrument", StringComparison.OrdinalIgnoreCase));
        Assert.Empty(ours.Except(allowed.Select(name => $"Instrument.{name}")));
    }

    [Fact]
    public void The_engine_needs_no_web_framework() =>
        Assert.DoesNotContain(
            Assembly.Load("Instrument.Engine").GetReferencedAssemblies(), name => name.Name!.StartsWith("Microsoft.AspNetCore"));

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_opens_its_internals_only_to_its_own_tests(string project) => Assert.All(
        Assembly.Load(project).GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend =>
            Assert.Matches($@"^({project}\.Tests|Instrument\.(Cli\.Tests|EndToEnd\.Tests|Studies|Benchmarks))$", friend.AssemblyName));

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_depend_on_each_other_in_a_circle(string project)
    {
        Dictionary<string, Dictionary<string, string>> uses = FolderGraph.Of(Assembly.Load(project).Location);

        string? cycle = FolderGraph.FindCycle(uses);
        Assert.True(cycle is null, cycle);
    }

    [Fact]
    public void The_folder_graph_sees_uses_and_circles()
    {
        Dictionary<string, Dictionary<string, string>> uses = FolderGraph.Of(Assembly.Load("Instrument.Engine").Location);
        uses["Instrument.Engine.Views"]["Instrument.Engine.Runs"] = "a made-up use";

        Assert.Contains("a made-up use", FolderGraph.FindCycle(uses));
    }

    [Fact]
    public void The_statistics_touch_no_file_clock_thread_or_console()
    {
        using PEReader file = new(File.OpenRead(Assembly.Load("Instrument.Statistics").Location));
        MetadataReader metadata = file.GetMetadataReader();
        string[] used = [.. metadata.TypeReferences.Select(handle => metadata.GetString(metadata.GetTypeReference(handle).Name))];
        Assert.Contains("Math", used);
        Assert.Empty(
            used.Intersect(
                ["File", "FileStream", "Console", "DateTime", "DateTimeOffset", "TimeProvider", "Stopwatch", "Thread", "Task", "Parallel"]));
    }
}
