using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Instrument.Browser.Tests;

/// <summary>The built program, running a stand on a free port of loopback.</summary>
internal sealed partial class RunningStand : IDisposable
{
    /// <summary>Independent readings around 10 V, and strongly correlated ones around 5 V.</summary>
    public const string TwoChannels = """
        devices:
          - name: sim
            profile: simulator
            settings: { rate: 1000 }
            signals: [mean=10 white=0.001, mean=5 ar=0.001:0.95]
            channels:
              - { name: white, unit: V, window: 2048, limits: { low: 9, high: 11 } }
              - { name: slow, unit: V, window: 2048 }

        """;

    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });
    private string? _token;

    public TempFolder Folder { get; } = new();

    public string Recording => Folder["instrument-data"];

    public Child Program { get; private set; } = null!;

    public Uri Address { get; private set; } = new("http://127.0.0.1:0/");

    public static async Task<RunningStand> Start(string? yaml = TwoChannels, string? token = null)
    {
        Outside.Program("chromium");
        RunningStand stand = new() { _token = token };
        if (yaml is not null)
        {
            stand.Folder.Write("stand.yaml", yaml);
        }

        await stand.Restart();
        return stand;
    }

    /// <summary>On the port that it had before, if it has run.</summary>
    public async Task Restart()
    {
        Program?.Dispose();
        ProcessStartInfo start = new(Child.Instrument, ["run", "--listen", $"127.0.0.1:{Address.Port}"]);
        start.WorkingDirectory = Path.GetDirectoryName(Folder["stand.yaml"]);
        start.Environment["INSTRUMENT_TOKEN"] = _token;
        Program = new Child(start);
        await Wait.Until(() => Listening().IsMatch(Program.Error) || Program.HasExited);
        Assert.False(Program.HasExited, Program.Error);
        Address = new Uri(Listening().Match(Program.Error).Groups[1].Value);
    }

    public string At(string place = "") => $"{Address}#{place}";

    public Task<JsonElement> Get(string route) => _client.GetFromJsonAsync<JsonElement>(new Uri(Address, route));

    public Task HasRecorded(string channel, int readings) => Wait.Until(async () =>
        (await Get($"api/channels/{Uri.EscapeDataString(channel)}/history?points=1")).GetProperty("points")
            .EnumerateArray().Sum(point => point.GetProperty("count").GetInt64()) >= readings);

    public void Dispose()
    {
        Program.Dispose();
        _client.Dispose();
        Folder.Dispose();
    }

    [GeneratedRegex(@"Listening on (\S+)\s")]
    private static partial Regex Listening();
}
