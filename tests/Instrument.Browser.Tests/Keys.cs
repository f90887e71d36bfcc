using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

/// <summary>Works a page with key presses alone: what Tab cannot reach fails the test. Fields are found by how their labels begin.</summary>
public sealed class Keys(IPage page)
{
    private const string WayTo = """
        target => target === document.activeElement ? ""
          : target.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING ? "Shift+Tab" : "Tab"
        """;

    // What lies behind an open dialog cannot be reached.
    private ILocator Front => page.Locator("dialog[open], body:not(:has(dialog[open]))");

    public Task Press(string button) => Enter(Front.GetByRole(AriaRole.Button, new() { Name = button }).First);

    public Task Follow(string link) => Enter(Front.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }));

    public Task Unfold(string summary) => Enter(Front.Locator("summary", new() { HasText = summary }));

    public async Task Type(string label, string text)
    {
        await Reach(Field(label));
        await page.Keyboard.PressAsync("ControlOrMeta+a");
        await page.Keyboard.TypeAsync(text);
    }

    public async Task Tick(string label)
    {
        await Reach(Field(label));
        await page.Keyboard.PressAsync("Space");
    }

    public async Task Choose(string label, string option)
    {
        ILocator list = Front.GetByRole(AriaRole.Combobox, new() { Name = label }).Last;
        await Reach(list);
        await page.Keyboard.PressAsync("Home");
        await Wait.Until(async () => await Step(await list.Locator("option:checked").TextContentAsync() == option ? "" : "ArrowDown"), option);
    }

    public async Task<string> Download(string button) =>
        await File.ReadAllTextAsync(await (await page.RunAndWaitForDownloadAsync(() => Press(button))).PathAsync());

    public async Task Upload(string label, string path) =>
        await (await page.RunAndWaitForFileChooserAsync(() => Tick(label))).SetFilesAsync(path);

    private ILocator Field(string label) =>
        Front.GetByLabel(new Regex($@"^\s*{label}")).And(page.Locator("input:visible, textarea:visible")).Last;

    private async Task Enter(ILocator control)
    {
        await Reach(control);
        await page.Keyboard.PressAsync("Enter");
    }

    private async Task Reach(ILocator control)
    {
        await control.WaitForAsync();
        for (int presses = 0; !await Step(await control.EvaluateAsync<string>(WayTo)); presses++)
        {
            Assert.True(presses < 100, $"Tab does not lead to {control}.");
        }
    }

    /// <summary>Returns whether there was no key left to press.</summary>
    private async Task<bool> Step(string key)
    {
        await (key == "" ? Task.CompletedTask : page.Keyboard.PressAsync(key));
        return key == "";
    }
}
