using System.Reactive.Disposables;
using System.Reactive.Linq;
using Instrument.Engine;
using Instrument.Engine.Events;
using Instrument.Engine.Timing;

namespace Instrument.Server.Notifications;

/// <summary>Tells people when an alarm is raised and cleared. The stand never waits for it.</summary>
public sealed class Notifier : IAsyncDisposable
{
    private readonly Stand _stand;
    private readonly NoticeQueue[] _queues;
    private readonly CompositeDisposable _subscriptions = [];

    internal Notifier(IReadOnlyList<NotifySettings> settings, Stand stand)
    {
        (Settings, _stand) = (settings, stand);
        INoticeSender[] senders = [.. settings.Select(target => target.Open())];
        _queues = [.. senders.Zip(settings, (sender, target) => new NoticeQueue(sender, target.Queue, stand, UpdateAlarm))];
        AlarmDigest digest = new();
        _subscriptions.Add(stand.Snapshots.SelectMany(snapshot => digest.Take(snapshot, stand.Time.GetUtcNow()))
            .Subscribe(notice => Array.ForEach(_queues, queue => queue.Add(notice))));
        foreach ((NotifySettings target, NoticeQueue queue) in settings.Zip(_queues).Where(pair => pair.First.Heartbeat is not null))
        {
            // Its absence is the message, so a stand that hangs sends none, and none piles up behind an outage.
            _subscriptions.Add(Observable.Interval(target.Heartbeat!.Value, new ClockScheduler(stand.Time))
                .StartWith(0)
                .Where(_ => !stand.IsStalled && !queue.IsWaiting)
                .Subscribe(_ => queue.Add(Notice.Heartbeat(stand.Snapshot, stand.Time.GetUtcNow()))));
        }
    }

    internal IReadOnlyList<NotifySettings> Settings { get; }

    /// <summary>Sends one test message.</summary>
    /// <returns>Who it was for, and why it failed if it did.</returns>
    public static async Task<(string Receiver, string? Failure)> TestAsync(NotifySettings target, string stand)
    {
        using INoticeSender sender = target.Open();
        try
        {
            return (sender.Name, await NoticeQueue.SendOnceAsync(sender, Notice.Test(stand, DateTimeOffset.UtcNow), CancellationToken.None));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return (sender.Name, NoticeQueue.ReasonOf(error));
        }
    }

    public async ValueTask DisposeAsync()
    {
        _subscriptions.Dispose();
        await Task.WhenAll(_queues.Select(queue => queue.DisposeAsync().AsTask()));
        _stand.SetAlarm(AlarmKind.Notification, null);
    }

    private void UpdateAlarm()
    {
        lock (_queues)
        {
            string problems = string.Join(' ', _queues.Select(queue => queue.Problem).OfType<string>());
            _stand.SetAlarm(AlarmKind.Notification, problems.Length > 0 ? problems : null);
        }
    }
}
