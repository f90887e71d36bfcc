using System.Collections.Concurrent;

namespace Instrument.Browser.Tests;

/// <summary>An open page, watched for what no page of ours may do.</summary>
public sealed class Visit : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    private Visit(IPage page, string address)
    {
        Page = page;
        string home = address.StartsWith("file:", StringComparison.Ordinal) ? address : new Uri(new Uri(address), "/").AbsoluteUri;
        page.Console += (_, message) => Note(message.Type is "error" or "warning", $"console: {message.Text}");
        page.PageError += (_, error) => Note(true, $"exception: {error}");
        page.Dialog += (_, dialog) => Note(true, $"dialog: {dialog.Message}");
        page.Request += (_, request) => Note(!request.Url.Replace("blob:", "", StringComparison.Ordinal)
            .StartsWith(home, StringComparison.Ordinal), $"request: {request.Url}");
    }

    public IPage Page { get; }

    /// <summary>Console errors, exceptions, alerts and requests to anywhere else.</summary>
    public IReadOnlyCollection<string> Faults => _faults;

    /// <summary>Chromium's console tells of every request that is refused, also of one that a test means to be.</summary>
    public IEnumerable<string> FaultsBesideRefusals =>
        _faults.Where(fault => !fault.Contains("responded with a status of 40", StringComparison.Ordinal));

    public Keys Keys => new(Page);

    public ILocator this[string selector] => Page.Locator(selector);

    public static async Task<Visit> Open(IBrowserContext browser, string address)
    {
        Visit visit = new(await browser.NewPageAsync(), address);
        await visit.Page.GotoAsync(address);
        return visit;
    }

    /// <summary>Another window, which closes with this one.</summary>
    public Task<Visit> OpenBeside(string address) => Open(Page.Context, address);

    public ILocator Tile(string name) => Page.Locator("#tiles .tile", new() { Has = Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }) });

    public Task Press(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).Last.ClickAsync();

    public async Task<string> Download(string button, string path)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Press(button));
        await download.SaveAsAsync(path);
        return path;
    }

    public async ValueTask DisposeAsync() => await Page.Context.DisposeAsync();

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
