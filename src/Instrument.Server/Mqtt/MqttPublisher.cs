using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Text.Json;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Server.Contracts;
using MQTTnet;
using MQTTnet.Protocol;

namespace Instrument.Server.Mqtt;

/// <summary>Sends results, events and alarms to a broker, each at least once. The stand never waits for it.</summary>
internal sealed class MqttPublisher : IAsyncDisposable
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxRetryPause = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LossInterval = TimeSpan.FromSeconds(5);

    private readonly Stand _stand;
    private readonly MqttClientOptions[] _options;
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private readonly CompositeDisposable _subscriptions;
    private readonly Task _sending;
    private readonly Task _eventsEnded;

    // Apart, so that a flood of results cannot push an alarm out.
    private readonly Outbox _alarms = new(1, isState: true);
    private readonly Outbox _events;
    private readonly Outbox _results;
    private long _lossReported;
    private long _lossReportedAt;

    public MqttPublisher(MqttSettings settings, Stand stand)
    {
        (Settings, _stand, _options) = (settings, stand, MqttConnection.OptionsOf(settings));
        (_events, _results) = (new Outbox(settings.Queue), new Outbox(settings.Queue));
        _eventsEnded = stand.Events.ForEachAsync(happened => _events.Add(Message("events", happened, retain: false)), _abandon.Token);
        _subscriptions =
        [
            stand.Snapshots.Publish(all => all.Take(1).Merge(all.Sample(settings.Interval, new ClockScheduler(stand.Time))))
                .Subscribe(QueueResults),
            stand.Snapshots.Select(AlarmsOf)
                .DistinctUntilChanged()
                .Subscribe(alarms => _alarms.Add(Message("alarms", alarms, retain: true))),
        ];
        _sending = Task.Run(KeepSendingAsync);
    }

    public MqttSettings Settings { get; }

    public bool IsConnected { get; private set; }

    public long Dropped => _alarms.Dropped + _events.Dropped + _results.Dropped;

    public int Waiting => _events.Count + _results.Count;

    public async ValueTask DisposeAsync()
    {
        // What stays retained is the last result, not one from up to an interval ago.
        _subscriptions.Dispose();
        QueueResults(_stand.Snapshot);
        _alarms.Add(Message("alarms", AlarmsOf(_stand.Snapshot), retain: true));

        // A stand that has stopped has its last events on their way here.
        await Task.WhenAny(_eventsEnded, Task.Delay(IdlePause));
        await _stop.CancelAsync();
        _abandon.CancelAfter(LastChance);
        await _sending;
        await _abandon.CancelAsync();
        _stand.SetAlarm(AlarmKind.Broker, null);
        ReportLoss(Dropped + Waiting);
        _stop.Dispose();
        _abandon.Dispose();
    }

    private static string AlarmsOf(StandSnapshot stand) => JsonSerializer.Serialize(stand.Alarms.Select(AlarmJson.From), JsonStyle.Options);

    private void QueueResults(StandSnapshot stand)
    {
        foreach (ChannelSnapshot channel in stand.Channels)
        {
            _results.Add(Message($"channels/{MqttSettings.TopicLevel(channel.Name)}", ResultSummary.From(channel), retain: true));
        }
    }

    private MqttApplicationMessage Message(string topic, object content, bool retain) => new MqttApplicationMessageBuilder()
        .WithTopic($"{Settings.Topic}/{topic}")
        .WithPayload(content as string ?? JsonSerializer.Serialize(content, JsonStyle.Options))
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithRetainFlag(retain)
        .Build();

    private async Task KeepSendingAsync()
    {
        for (TimeSpan pause = IdlePause; !_stop.IsCancellationRequested; pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, MaxRetryPause.Ticks)))
        {
            try
            {
                await SendUntilStoppedAsync();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Whatever the network, TLS or the broker throws, the answer is the same: say so and try again.
                string reason = error.GetBaseException().Message.TrimEnd('.');
                string hint = Settings.UsesTls && !IsConnected && MqttConnection.IsHangUp(error)
                    ? " A broker hangs up like this when it wants a client certificate, or does not trust ours."
                    : "";
                _stand.SetAlarm(
                    AlarmKind.Broker, $"{Settings.Broker.Host}:{Settings.Port} takes no messages: {reason}.{hint} They wait until it does.");
                pause = IsConnected ? IdlePause : pause;
                IsConnected = false;
                await PauseAsync(pause);
            }
        }
    }

    private async Task SendUntilStoppedAsync()
    {
        using MqttConnection broker = await MqttConnection.OpenAsync(_options, _abandon.Token);
        Task<bool> Send(MqttApplicationMessage message) => broker.SendAsync(message, _abandon.Token);

        if (!await Send(Message("status", "online", retain: true)))
        {
            throw new IOException($"it does not let us publish under {Settings.Topic}");
        }

        // A broker that was restarted has forgotten what it retained.
        IsConnected = true;
        _stand.SetAlarm(AlarmKind.Broker, null);
        _alarms.Add(Message("alarms", AlarmsOf(_stand.Snapshot), retain: true));
        for (bool last = false; !last; await PauseAsync(IdlePause))
        {
            last = _stop.IsCancellationRequested;
            do
            {
                await _alarms.SendAsync(Send, 1);

                // Not into a full queue, where the report would push out one more.
                if (_events.Count < Settings.Queue && _stand.Time.GetElapsedTime(_lossReportedAt) >= LossInterval)
                {
                    ReportLoss(Dropped);
                }
            }
            while (await _events.SendAsync(Send, broker.MaxInFlight) || await _results.SendAsync(Send, broker.MaxInFlight));
        }

        await Send(Message("status", "offline", retain: true));
        await broker.CloseAsync(_abandon.Token);
    }

    private async Task PauseAsync(TimeSpan pause) =>
        await Task.Delay(pause, _stand.Time, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void ReportLoss(long total)
    {
        if (total - _lossReported is > 0 and var lost)
        {
            (_lossReported, _lossReportedAt) = (total, _stand.Time.GetTimestamp());
            _stand.AddEvent(EventKind.Broker, $"{lost} messages never reached the broker.", count: lost);
        }
    }
}
