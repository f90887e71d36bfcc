using System.Net.Http.Json;
using System.Text.Json;
using Instrument.Acquisition;
using Instrument.Engine.StandFiles;
using Instrument.Server.Hosting;
using Instrument.Simulators;

namespace Instrument.Server.Tests.Hosting;

/// <summary>The whole service in the test's process, on real threads and a free port.</summary>
internal sealed class Served : IAsyncDisposable
{
    /// <summary>Two channels at 500 readings a second: noise around 10, and each reading's own number.</summary>
    public const string Devices = """
        devices:
          - name: sim
            profile: simulator
            settings: { rate: 500 }
            signals: [mean=10 white=0.01, ramp=1]
            channels:
              - { name: vref, unit: V, window: 256, limits: { low: 9, high: 11 } }
              - { name: "a/b <i>", window: 256, clean: none }

        """;

    private readonly TempFolder _folder;

    private Served(TempFolder folder, StandService service)
    {
        (_folder, Service) = (folder, service);
        Client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new UriBuilder(service.Address) { Host = "127.0.0.1" }.Uri };
    }

    public static DriverRegistry Drivers { get; } = DriverRegistry.Standard.With(new SimulatorDriver());

    public StandService Service { get; }

    public HttpClient Client { get; }

    public string File => _folder["stand.yaml"];

    public static async Task<Served> Start(string yaml = Devices, TempFolder? folder = null)
    {
        folder ??= new TempFolder();
        string path = folder.Write("stand.yaml", yaml);
        DefinitionSource source =
            new(new StandFileWatch(path), () => AnyPort(ServiceDefinition.Load(path, Drivers))) { Path = path, Drivers = Drivers };
        return new Served(folder, await StandService.StartAsync(source.Load(), Serilog.Core.Logger.None, source));
    }

    public Task<JsonElement> Get(string route) => Client.GetFromJsonAsync<JsonElement>(route);

    public Task<HttpResponseMessage> Post(string route, string json = "") => Client.PostAsync(route, new StringContent(json, null, "application/json"));

    public Task HasReadings(long count = 256) => Wait.Until(() =>
        Service.Stand.Snapshot.Channels.All(channel => channel.Received >= count && channel.Run.N > count / 2 && channel.Window.N > 100));

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Service.DisposeAsync();
        _folder.Dispose();
    }

    private static ServiceDefinition AnyPort(ServiceDefinition stand) => stand with { Http = stand.Http with { Listen = new(stand.Http.Listen.Address, 0) } };
}
