using Instrument.Browser.Tests;

[assembly: AssemblyFixture(typeof(Browsers))]
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Instrument.Browser.Tests;

/// <summary>The chromium and the firefox-esr on PATH, each started for the first test that needs it. Without it, that test skips.</summary>
public sealed class Browsers : IAsyncDisposable
{
    /// <summary>Leads to loopback, but Chromium treats it as it would another machine. No other name resolves.</summary>
    public const string OtherHost = "stand.test";

    private IPlaywright? _playwright;
    private IBrowser? _chromium;
    private IBrowser? _firefox;

    /// <summary>Firefox does not tell Playwright of a download that a script begins, so tests look here.</summary>
    public TempFolder FirefoxDownloads { get; } = new();

    public async Task<Visit> Open(string address, BrowserNewContextOptions? options = null)
    {
        string program = Outside.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                "--no-proxy-server", $"--host-resolver-rules=MAP {OtherHost} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        });
        return await Open(_chromium, address, options);
    }

    /// <summary>The channel drives an unpatched Firefox, by WebDriver BiDi.</summary>
    public async Task<Visit> OpenInFirefox(string address)
    {
        string program = Outside.Program("firefox-esr");
        _playwright ??= await Playwright.CreateAsync();
        _firefox ??= await _playwright.Firefox.LaunchAsync(new()
        {
            Channel = "moz-firefox",
            ExecutablePath = program,
            DownloadsPath = FirefoxDownloads.Path,
            FirefoxUserPrefs = new Dictionary<string, object> { ["network.dns.disabled"] = true, ["network.proxy.type"] = 0 },
        });
        return await Open(_firefox, address, null);
    }

    public async ValueTask DisposeAsync()
    {
        await (_chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_firefox?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        FirefoxDownloads.Dispose();
    }

    private static async Task<Visit> Open(IBrowser browser, string address, BrowserNewContextOptions? options)
    {
        SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
        IBrowserContext context = await browser.NewContextAsync(options);
        context.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        return await Visit.Open(context, address);
    }
}
