using Instrument.Browser.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Instrument.Browser.Tests;

/// <summary>The chromium on PATH, started for the first test that needs it. Without one, tests skip.</summary>
public sealed class Chromium : IAsyncDisposable
{
    /// <summary>Leads to loopback, but a browser treats it as it would another machine. No other name resolves.</summary>
    public const string OtherHost = "stand.test";

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task<Visit> Open(string address, BrowserNewContextOptions? options = null)
    {
        string program = Outside.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server",
                $"--host-resolver-rules=MAP {OtherHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        });
        SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
        IBrowserContext context = await _browser.NewContextAsync(options);
        context.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        return await Visit.Open(context, address);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }
}
