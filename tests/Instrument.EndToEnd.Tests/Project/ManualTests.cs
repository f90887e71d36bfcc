using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Project;

/// <summary>
/// Runs the manual. Every block marked <c>sh</c> must work in an empty folder that has the examples;
/// commands that need a checkout, root or real hardware are marked <c>shell</c>.
/// What a block marked <c>output</c> shows must be printed, word for word; output that varies is marked <c>text</c>.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly string[] AllPages =
        ["README.md", .. Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Pages => [.. AllPages];

    public static TheoryData<string> PagesWithCommands => [.. AllPages.Where(page => Blocks(page, "sh").Any())];

    public static TheoryData<string> PagesWithFiles => [.. AllPages.Where(page => WholeFiles(page).Any())];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task The_commands_of_a_page_work_in_order(string page)
    {
        Outside.RequireLinux();
        Directory.CreateSymbolicLink(_folder["examples"], Repository.File("examples"));
        ProcessStartInfo start =
            new("bash", ["-e", "-o", "pipefail", "-c", string.Join('\n', Blocks(page, "sh"))]) { WorkingDirectory = _folder.Path };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        using Child shell = new(start);
        shell.Input.Close();
        Exited exited = await shell.Exit();
        Assert.True(exited.Code == 0, exited.Error);
        Assert.All(Blocks(page, "output"), shown => Assert.Contains(shown, exited.Output));
    }

    [Theory]
    [MemberData(nameof(PagesWithFiles))]
    public async Task The_files_of_a_page_pass_the_check(string page)
    {
        Outside.RequireLinux();
        Directory.CreateSymbolicLink(_folder["examples"], Repository.File("examples"));
        foreach (string file in WholeFiles(page))
        {
            Exited exited = await Child.Run(Child.Instrument, "check", _folder.Write("example.yaml", file));
            Assert.True(exited.Code == 0, exited.Error);
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_to_a_file_and_a_heading(string page)
    {
        string folder = Path.GetDirectoryName(Repository.File(page))!;
        Assert.All(Link().Matches(File.ReadAllText(Repository.File(page))), link =>
        {
            string target = link.Groups["path"].Value is { Length: > 0 } path ? Path.Combine(folder, path) : Repository.File(page);
            Assert.True(Path.Exists(target), link.Value);
            if (link.Groups["heading"].Success)
            {
                Assert.Contains(link.Groups["heading"].Value, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor));
            }
        });
    }

    [Fact]
    public void The_README_lists_every_page() =>
        Assert.All(AllPages.Skip(1), page => Assert.Contains($"({page})", File.ReadAllText(Repository.File("README.md"))));

    [Fact]
    public async Task Every_command_is_in_the_reference_and_its_help_has_an_example()
    {
        string[] commands =
        [
            .. ListedCommand()
            .Matches((await Child.Run(Child.Instrument, "--help")).Output.Split("Commands:")[1])
            .Select(match => match.Groups[1].Value),
        ];
        Assert.Contains("analyze", commands);
        foreach (string command in commands)
        {
            Assert.Contains($"| `{command}", File.ReadAllText(Repository.File("docs/commands.md")));
            Assert.Contains($"Example: instrument {command}", (await Child.Run(Child.Instrument, command, "--help")).Output);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<string> Blocks(string page, string language) =>
        Block()
            .Matches(File.ReadAllText(Repository.File(page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    private static IEnumerable<string> WholeFiles(string page) => Blocks(page, "yaml").Where(block => TellingKey().IsMatch(block));

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_'))
            .Replace(' ', '-')
            .ToLowerInvariant();

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("^(devices|protocol|model):", RegexOptions.Multiline)]
    private static partial Regex TellingKey();

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#\s]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();
}
