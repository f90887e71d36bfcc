using System.Text;
using Instrument.Core.Yaml;

namespace Instrument.Core.Tests;

public class YamlFileTests
{
    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("latin1", false, "\r")]
    public void Any_encoding_and_line_end_gives_the_same_values_and_lines(string name, bool marked, string end)
    {
        using TempFolder folder = new();
        byte[] bytes = Encoding.GetEncoding(name).GetBytes($"{(marked ? "\uFEFF" : "")}name: strain{end}unit: µm/m{end}");
        File.WriteAllBytes(folder["a.yaml"], bytes);
        YamlValue unit = YamlFile.Load(folder["a.yaml"]).Required("unit");
        Assert.Equal("µm/m", unit.Text());
        Assert.EndsWith("a.yaml:2", unit.Place);
    }

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3\n", "f:3: the key 'a' is already given on line 1")]
    [InlineData("a: 1\nb: &x [*x]\n", "f:2: the alias *x")]
    [InlineData("a: [1, 2\nb: {", "not valid YAML")]
    public void A_fault_is_named_with_its_line(string text, string message) => Assert.Contains(message, Refusal(text));

    [Theory]
    [InlineData("[8,008, 8,006]", "8,008")]
    [InlineData("[0, -1,25, 3]", "-1,25")]
    [InlineData("[2, 1,5e-3]", "1,5e-3")]
    [InlineData("[8,008,8,006]", "8,008")]
    [InlineData("[0,05]", "0,05")]
    public void Decimal_commas_in_a_list_are_refused(string list, string number) =>
        Assert.StartsWith(
            $"f:1: x: '{number}' would be two values",
            Assert.Throws<InputException>(() => YamlFile.Parse($"x: {list}", "f").Required("x").Items()).Message);

    [Theory]
    [InlineData("[1,2]", 2)]
    [InlineData("[1,0,3]", 3)]
    [InlineData("[1,2,3,\n  4,5,6]", 6)]
    [InlineData("[1,2.5, 3]", 3)]
    [InlineData("[[0,1], [2,3], [4,5]]", 3)]
    public void A_list_written_without_spaces_is_read(string list, int count) =>
        Assert.Equal(count, YamlFile.Parse($"x: {list}", "f").Required("x").Items().Count);

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Contains("nested more than 64", Refusal(new string('[', 100) + new string(']', 100)));

    [Fact]
    public void Aliases_work_but_may_not_multiply_without_bound()
    {
        static string Doubling(int times) =>
            "a0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, times).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));

        Assert.Equal(2, YamlFile.Parse(Doubling(3), "f").Required("a3").Items().Count);
        Assert.Contains("more than 2 million values", Refusal(Doubling(40)));
    }

    private static string Refusal(string text) => Assert.Throws<InputException>(() => YamlFile.Parse(text, "f")).Message;
}
