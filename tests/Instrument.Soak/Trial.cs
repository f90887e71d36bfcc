using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.RegularExpressions;
using Instrument.Recording;
using Instrument.Testing;

namespace Instrument.Soak;

/// <summary>
/// Watches the program from outside, with one client that reads every result, one that reads none, a scraper, and edits of the stand file.
/// </summary>
internal sealed partial class Trial(string instrument, Load load, TempFolder folder)
{
    private readonly Observations _seen = new();

    public async Task<Observations> Run(TimeSpan length)
    {
        using Child program =
            Child.Start(instrument, "run", folder.Write("stand.yaml", load.StandFile(0)), "--listen", "127.0.0.1:0", "--json");
        await Wait.Until(() => Listening().IsMatch(program.Error));
        using HttpClient client =
            new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(Listening().Match(program.Error).Groups[1].Value) };
        using CancellationTokenSource end = new(length);
        using HttpResponseMessage neverRead = await client.GetAsync("api/events", HttpCompletionOption.ResponseHeadersRead);
        await Task.WhenAll(Listen(client, end.Token), Sample(program.Id, client, end.Token));

        program.Signal(Child.Terminate);
        _seen.Final = (await program.Exit()).Json();
        using RecordingReader recording = new(folder["instrument-data"]);
        _seen.Events = recording.Events(default, limit: int.MaxValue);
        return _seen;
    }

    [GeneratedRegex(@"Listening on (\S+)\r?\n")]
    private static partial Regex Listening();

    private async Task Listen(HttpClient client, CancellationToken end)
    {
        await using Stream stream = await client.GetStreamAsync("api/events", CancellationToken.None);
        SseParser<JsonDocument> results = SseParser.Create(stream, (_, bytes) => JsonDocument.Parse(bytes.ToArray()));
        await foreach (SseItem<JsonDocument> item in results.EnumerateAsync(CancellationToken.None).TakeWhile(_ => !end.IsCancellationRequested))
        {
            using JsonDocument result = item.Data;
            DateTimeOffset now = DateTimeOffset.UtcNow;
            _seen.Results.Add((now, [.. result.RootElement.GetProperty("channels").EnumerateArray()
                .Where(
                    channel => channel.GetProperty("state").ValueEquals("running")
                        && channel.GetProperty("time").ValueKind == JsonValueKind.String)
                .Select(channel => (now - channel.GetProperty("time").GetDateTimeOffset()).TotalSeconds)]));
        }
    }

    private async Task Sample(int processId, HttpClient client, CancellationToken end)
    {
        using PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
        for (int second = 1; !end.IsCancellationRequested && await timer.WaitForNextTickAsync(CancellationToken.None); second++)
        {
            using Process process = Process.GetProcessById(processId);
            long disk =
                Directory.GetFiles(folder["instrument-data"], "*", SearchOption.AllDirectories).Sum(file => new FileInfo(file).Length);
            _seen.Samples.Add(
                new Sample(
                    DateTimeOffset.UtcNow,
                    process.TotalProcessorTime.TotalSeconds,
                    process.WorkingSet64 / 1e6,
                    process.HandleCount,
                    disk / 1e6));
            if (second % 10 == 1)
            {
                await client.GetStringAsync("metrics", CancellationToken.None);
                folder.Write("stand.yaml", second % 20 == 1 ? load.StandFile(second) : "devices: [broken");
                Console.Error.WriteLine(
                    $"{second,5} s: {_seen.Samples[^1].Megabytes:0} MB, {process.HandleCount} handles, {disk / 1e6:0} MB on disk");
            }
        }
    }
}
