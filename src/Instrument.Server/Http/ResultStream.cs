using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Threading.Channels;
using Instrument.Core.Json;
using Instrument.Engine;
using Instrument.Engine.Snapshots;
using Instrument.Server.Contracts;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>Results as server-sent events. Each is serialised once, if anyone listens; a slow client skips to the newest, so nothing queues.</summary>
internal sealed class ResultStream(Stand stand)
{
    private readonly ConditionalWeakTable<StandSnapshot, Lazy<byte[]>> _frames = [];

    public async Task SendAsync(HttpResponse response, CancellationToken cancel)
    {
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        Channel<StandSnapshot> latest = Channel.CreateBounded<StandSnapshot>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using IDisposable subscription = stand.Snapshots.Subscribe(snapshot => latest.Writer.TryWrite(snapshot));
        try
        {
            await foreach (StandSnapshot snapshot in latest.Reader.ReadAllAsync(cancel))
            {
                await response.Body.WriteAsync(_frames.GetValue(snapshot, key => new(() => Frame(key))).Value, cancel);
            }
        }
        catch (OperationCanceledException)
        {
            // The stream's only end: the client has left, or the service stops.
        }
    }

    private static byte[] Frame(StandSnapshot snapshot) =>
        [.. "data: "u8, .. JsonSerializer.SerializeToUtf8Bytes(StandJson.From(snapshot), JsonStyle.Options), .. "\n\n"u8];
}
