using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Instrument.EndToEnd.Tests.Stand;

/// <summary>The built program running a stand on a free port.</summary>
internal sealed partial class RunningStand(Child program, Uri address) : IDisposable
{
    /// <summary>A device each of whose readings is its own number, so that a wrong, repeated or missing one shows.</summary>
    public static string Counting(int channels, int rate) =>
        $"devices: [{{ name: sim, profile: simulator, settings: {{ rate: {rate}, channels: {channels} }}, signals: [ramp=1] }}]\n";

    public Child Program => program;

    public HttpClient Client { get; } = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };

    public static Task<RunningStand> Start(params string[] arguments) =>
        Start(new ProcessStartInfo(Child.Instrument, ["run", .. arguments, "--listen", "127.0.0.1:0", "--json"]));

    public static async Task<RunningStand> Start(ProcessStartInfo start)
    {
        Child program = new(start);
        await Wait.Until(() => Listening().IsMatch(program.Error) || program.HasExited);
        Assert.False(program.HasExited, program.Error);
        return new RunningStand(program, new Uri(Listening().Match(program.Error).Groups[1].Value));
    }

    public Task<JsonElement> Get(string route = "api/channels") => Client.GetFromJsonAsync<JsonElement>(route);

    /// <summary>Waits until the first channel is as wanted, and returns it.</summary>
    public async Task<JsonElement> Channel(Func<JsonElement, bool> wanted)
    {
        JsonElement channel = default;
        await Wait.Until(
            async () =>
                (channel = (await Get()).GetProperty("channels").EnumerateArray().FirstOrDefault()).ValueKind == JsonValueKind.Object
                    && wanted(channel));
        return channel;
    }

    public Task<Exited> Stop(int signal = Child.Terminate)
    {
        program.Signal(signal);
        return program.Exit();
    }

    public void Dispose()
    {
        Client.Dispose();
        program.Dispose();
    }

    [GeneratedRegex(@"Listening on (\S+)\r?\n")]
    private static partial Regex Listening();
}

internal static class JsonFields
{
    public static long Count(this JsonElement parent, string name) => parent.GetProperty(name).GetInt64();

    public static double Value(this JsonElement parent, string name) => parent.GetProperty(name).GetDouble();

    public static string? Word(this JsonElement parent, string name) => parent.GetProperty(name).GetString();

    public static IEnumerable<string?> FlagCodes(this JsonElement result) =>
        result.GetProperty("flags").EnumerateArray().Select(flag => flag.Word("code"));
}
