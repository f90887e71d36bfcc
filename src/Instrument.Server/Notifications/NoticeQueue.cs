using System.Threading.Channels;
using Instrument.Core.Stands;
using Instrument.Engine;

namespace Instrument.Server.Notifications;

/// <summary>
/// The messages for one receiver, sent in order. They wait through an outage; when too many do, the oldest go and are counted.
/// </summary>
internal sealed class NoticeQueue : IAsyncDisposable
{
    public static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan FirstRetryPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MaxRetryPause = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(3);

    private readonly INoticeSender _sender;
    private readonly Stand _stand;
    private readonly Action _changed;
    private readonly Channel<Notice> _waiting;
    private readonly CancellationTokenSource _abandon = new();
    private readonly Task _sending;
    private long _dropped;

    /// <param name="sender">Becomes the queue's own.</param>
    /// <param name="capacity">How many may wait.</param>
    /// <param name="stand">Is told of losses.</param>
    /// <param name="changed">Called when <see cref="Problem"/> changes.</param>
    public NoticeQueue(INoticeSender sender, int capacity, Stand stand, Action changed)
    {
        (_sender, _stand, _changed) = (sender, stand, changed);
        _waiting = Channel.CreateBounded<Notice>(
            new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest }, _ => Interlocked.Increment(ref _dropped));
        _sending = Task.Run(SendAllAsync);
    }

    /// <summary>Why messages are waiting; null while they get through.</summary>
    public string? Problem { get; private set; }

    public bool IsWaiting { get; private set; }

    public static async Task<string?> SendOnceAsync(INoticeSender sender, Notice notice, CancellationToken cancel)
    {
        using CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(SendTimeout);
        return await sender.SendAsync(notice, limit.Token);
    }

    public static string ReasonOf(Exception error) =>
        error is OperationCanceledException ? "it does not answer" : error.GetBaseException().Message.Split('\n')[0].TrimEnd('.', '\r');

    public void Add(Notice notice) => _waiting.Writer.TryWrite(notice);

    public async ValueTask DisposeAsync()
    {
        _waiting.Writer.TryComplete();
        _abandon.CancelAfter(LastChance);
        await _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_dropped + _waiting.Reader.Count + (_sending.IsCompletedSuccessfully ? 0 : 1) is > 0 and var lost)
        {
            _stand.AddEvent(EventKind.Notification, $"{lost} messages never reached {_sender.Name}.", count: lost);
        }

        _sender.Dispose();
        _abandon.Dispose();
    }

    private async Task SendAllAsync()
    {
        await foreach (Notice notice in _waiting.Reader.ReadAllAsync(_abandon.Token))
        {
            IsWaiting = true;
            await DeliverAsync(notice);
            IsWaiting = false;
            if (Interlocked.Exchange(ref _dropped, 0) is > 0 and var lost)
            {
                string text = $"{lost} messages never reached {_sender.Name}, because too many waited.";
                _stand.AddEvent(EventKind.Notification, text, count: lost);
                await DeliverAsync(
                    new(
                        $"{notice.Stand}: {text} The journal has them.",
                        notice.Stand,
                        null,
                        null,
                        "lost",
                        Notice.Raised,
                        _stand.Time.GetUtcNow()));
            }
        }
    }

    private async Task DeliverAsync(Notice notice)
    {
        for (TimeSpan pause = FirstRetryPause; ; pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, MaxRetryPause.Ticks)))
        {
            try
            {
                string? refusal = await SendOnceAsync(_sender, notice, _abandon.Token);
                if (refusal is not null)
                {
                    _stand.AddEvent(EventKind.Notification, $"A message was refused by {_sender.Name}: {refusal}.", count: 1);
                }

                Report(refusal is null ? null : $"The last message was refused by {_sender.Name}: {refusal}.");
                return;
            }
            catch (Exception error) when (error is not OutOfMemoryException && !_abandon.IsCancellationRequested)
            {
                // Whatever the network, TLS or the receiver throws, the answer is the same: say so and try again.
                Report($"Messages cannot reach {_sender.Name}: {ReasonOf(error)}. They wait until they can.");
                await Task.Delay(pause, _stand.Time, _abandon.Token);
            }
        }
    }

    private void Report(string? problem)
    {
        if (problem != Problem)
        {
            Problem = problem;
            _changed();
        }
    }
}
