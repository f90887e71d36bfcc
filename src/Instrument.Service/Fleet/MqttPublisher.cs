using System.Reactive.Disposables;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Results;
using Instrument.Service.Stands;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Instrument.Service.Fleet;

/// <summary>Sends results, events and alarms to a broker, each at least once. The stand never waits for it.</summary>
internal sealed class MqttPublisher : IAsyncDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRetryPause = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(2);

    private readonly MqttSettings _settings;
    private readonly Stand _stand;
    private readonly MqttClientOptions _options;
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private readonly CompositeDisposable _subscriptions;
    private readonly Task _sending;

    // Apart, so that a flood of results cannot push an alarm out.
    private readonly Outbox _events;
    private readonly Outbox _results;
    private long? _lastResults;
    private long _lossReported;

    public MqttPublisher(MqttSettings settings, Stand stand)
    {
        (_settings, _stand, _events, _results) = (settings, stand, new Outbox(settings.Queue), new Outbox(settings.Queue));
        _options = Options(settings);
        _subscriptions = [stand.Journal.Events.Subscribe(happened => _events.Add(Message("events", happened, retain: false))), stand.Results.Subscribe(Queue)];
        _sending = Task.Run(KeepSending);
    }

    public MqttSettings Settings => _settings;

    public bool IsConnected { get; private set; }

    public long Dropped => _events.Dropped + _results.Dropped;

    public int Waiting => _events.Count + _results.Count;

    public async ValueTask DisposeAsync()
    {
        _subscriptions.Dispose();
        await _stop.CancelAsync();
        _abandon.CancelAfter(LastChance);
        await _sending;
        _stand.Alarms.Set("broker", null);
        ReportLoss(Dropped + Waiting);
        _stop.Dispose();
        _abandon.Dispose();
    }

    private static MqttClientOptions Options(MqttSettings settings)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Broker.IdnHost, settings.Port)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithTimeout(Timeout)
            .WithWillTopic($"{settings.Topic}/status").WithWillPayload("offline").WithWillRetain().WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, Secret.Read(settings.PasswordFile, MqttSettings.PasswordVariable));
        }

        // A lab's own authority seldom publishes a revocation list, and a stand may have no way out to fetch one.
        MqttClientTlsOptionsBuilder tls = new MqttClientTlsOptionsBuilder().UseTls(settings.UsesTls).WithRevocationMode(X509RevocationMode.NoCheck);
        if (settings.Authority is not null)
        {
            tls.WithTrustChain(PemFile.Certificates(settings.Authority));
        }

        if (settings.Certificate is not null)
        {
            tls.WithClientCertificates([PemFile.Certificate(settings.Certificate, settings.Key)]);
        }

        return options.WithTlsOptions(tls.Build()).Build();
    }

    private void Queue(StandResult result)
    {
        if (_lastResults is { } last && _stand.Time.GetElapsedTime(last) < _settings.Interval - (_stand.Definition.Refresh / 2))
        {
            return;
        }

        _lastResults = _stand.Time.GetTimestamp();
        foreach (LiveResult channel in result.Channels)
        {
            _results.Add(Message($"channels/{MqttSettings.TopicLevel(channel.Name)}", ResultSummary.Of(channel), retain: true));
        }
    }

    private MqttApplicationMessage Message(string topic, object content, bool retain) => new MqttApplicationMessageBuilder()
        .WithTopic($"{_settings.Topic}/{topic}")
        .WithPayload(content as string ?? JsonSerializer.Serialize(content, ResultJson.Options))
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithRetainFlag(retain)
        .Build();

    private async Task KeepSending()
    {
        for (TimeSpan pause = IdlePause; !_stop.IsCancellationRequested; pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, LongestRetryPause.Ticks)))
        {
            try
            {
                await SendUntilStopped();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Whatever the network, TLS or the broker throws, the answer is the same: say so and try again.
                _stand.Alarms.Set("broker", $"{_settings.Broker.Host}:{_settings.Port} takes no messages: {error.GetBaseException().Message.TrimEnd('.')}. They wait until it does.");
                pause = IsConnected ? IdlePause : pause;
                IsConnected = false;
                await Pause(pause);
            }
        }
    }

    private async Task SendUntilStopped()
    {
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        using (CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(_abandon.Token))
        {
            limit.CancelAfter(Timeout);
            if ((await client.ConnectAsync(_options, limit.Token)).ResultCode is not MqttClientConnectResultCode.Success and var refusal)
            {
                throw new IOException($"it refuses us ({refusal})");
            }
        }

        if (!await Send(client, Message("status", "online", retain: true)))
        {
            throw new IOException($"it does not let us publish under {_settings.Topic}");
        }

        IsConnected = true;
        _stand.Alarms.Set("broker", null);
        IReadOnlyList<Alarms.Alarm>? told = null;
        for (bool last = false; !last; await Pause(IdlePause))
        {
            last = _stop.IsCancellationRequested;
            do
            {
                if (_stand.Alarms.Active is var alarms && alarms != told)
                {
                    await Send(client, Message("alarms", told = alarms, retain: true));
                }
            }
            while (await _events.SendOne(message => Send(client, message)) || await _results.SendOne(message => Send(client, message)));
            ReportLoss(Dropped);
        }

        await Send(client, Message("status", "offline", retain: true));
        await client.DisconnectAsync(cancellationToken: _abandon.Token);
    }

    private async Task<bool> Send(IMqttClient client, MqttApplicationMessage message) =>
        (await client.PublishAsync(message, _abandon.Token).WaitAsync(Timeout)).IsSuccess;

    private async Task Pause(TimeSpan pause) => await Task.Delay(pause, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void ReportLoss(long total)
    {
        if (total - _lossReported is > 0 and var lost)
        {
            _lossReported = total;
            _stand.Journal.Add("broker", $"{lost} messages never reached the broker.", count: lost);
        }
    }
}
