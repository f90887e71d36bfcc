using System.Text.Json;
using Instrument.Service.Results;
using Instrument.Service.Stands;
using Microsoft.AspNetCore.Http;

namespace Instrument.Service.Http;

/// <summary>Results as server-sent events. Each is serialised once, if anyone listens; a slow client skips to the newest, so nothing queues.</summary>
internal sealed class ResultStream
{
    private volatile Frame _latest;

    public ResultStream(Stand stand)
    {
        _latest = new Frame(stand.Result);
        stand.Results.Subscribe(result =>
        {
            Frame previous = _latest;
            _latest = new Frame(result);
            previous.Superseded.SetResult();
        });
    }

    public async Task Send(HttpResponse response, CancellationToken cancel)
    {
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            while (true)
            {
                Frame frame = _latest;
                await response.Body.WriteAsync(frame.Bytes.Value, cancel);
                await frame.Superseded.Task.WaitAsync(cancel);
            }
        }
        catch (OperationCanceledException)
        {
            // The stream's only end: the client has left, or the service stops.
        }
    }

    private sealed class Frame(StandResult result)
    {
        public Lazy<byte[]> Bytes { get; } = new(() => [.. "data: "u8, .. JsonSerializer.SerializeToUtf8Bytes(result, ResultJson.Options), .. "\n\n"u8]);

        public TaskCompletionSource Superseded { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
