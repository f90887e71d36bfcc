using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Instrument.Acquisition.Devices;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Instrument.Acquisition.Transports;

/// <summary>The messages of one topic, each of which holds whole lines. A retained message is old, and is left out.</summary>
internal sealed class MqttPort : IBytePort
{
    private const string PasswordVariable = "INSTRUMENT_MQTT_PASSWORD";
    private const int MaxWaitingBytes = 16 << 20;
    private const int BytesPerMessage = 64;

    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(5);

    private readonly PortAddress _port;
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly BlockingCollection<byte[]> _messages = [];
    private readonly LineMessages _received;
    private long _waitingBytes;
    private volatile bool _hasOverflowed;

    public MqttPort(PortAddress port, Action<string>? warn, CancellationToken stop)
    {
        _port = port;
        _received = new LineMessages(warn);
        _client.ApplicationMessageReceivedAsync += Receive;
        try
        {
            Subscribe(stop).WaitAsync(ConnectTime, stop).GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            Dispose();
            stop.ThrowIfCancellationRequested();
            throw DeviceException.CannotOpen(
                $"Cannot subscribe to {port} ({error.GetBaseException().Message.TrimEnd('.')}). {Advice(error)}");
        }
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        if (!_received.IsEmpty)
        {
            return _received.Read(buffer);
        }

        if (_messages.TryTake(out byte[]? message, (int)Math.Ceiling(Math.Clamp(seconds, 0, 60) * 1000)))
        {
            Interlocked.Add(ref _waitingBytes, -(message.Length + BytesPerMessage));
            _received.Set(message);
            return _received.Read(buffer);
        }

        return _client.IsConnected && !_hasOverflowed
            ? 0
            : throw DeviceException.Lost(_port.Text, _hasOverflowed ? "its messages came too fast" : "the broker closed the connection");
    }

    public void Write(ReadOnlySpan<byte> bytes) => throw PortErrors.OnlyListens(_port.Text);

    public void Dispose()
    {
        _client.ApplicationMessageReceivedAsync -= Receive;
        _client.Dispose();
        _messages.Dispose();
    }

    private static string Advice(Exception? error) => error switch
    {
        null => "Check the broker's address.",
        AuthenticationException => "The system must trust its certificate; on Linux, SSL_CERT_FILE can name your authority's file.",
        _ => Advice(error.InnerException),
    };

    // Every broker speaks 3.1.1. A laboratory's own authority publishes no list of revoked certificates, so none is asked for.
    private async Task Subscribe(CancellationToken stop)
    {
        Uri uri = new(_port.Text);
        bool isSecure = uri.Scheme == "mqtts";
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(_port.Location, _port.Number > 0 ? _port.Number : null)
            .WithTlsOptions(tls => tls.UseTls(isSecure).WithRevocationMode(X509RevocationMode.NoCheck))
            .WithProtocolVersion(MqttProtocolVersion.V311);
        if (uri.UserInfo.Length > 0)
        {
            options.WithCredentials(Uri.UnescapeDataString(uri.UserInfo), Environment.GetEnvironmentVariable(PasswordVariable));
        }

        MqttClientConnectResult connected = await _client.ConnectAsync(options.Build(), stop).ConfigureAwait(false);
        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"{connected.ResultCode}; a user is written mqtt://user@host, with the password in {PasswordVariable}");
        }

        var granted = await _client.SubscribeAsync(_port.Part, MqttQualityOfServiceLevel.AtMostOnce, stop).ConfigureAwait(false);
        if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new IOException("the broker refuses this topic");
        }
    }

    // After an overflow nothing more is taken, so that the loss is one gap, at its place.
    private Task Receive(MqttApplicationMessageReceivedEventArgs received)
    {
        if (received.ApplicationMessage is { Retain: false, Payload: var payload } && !_hasOverflowed)
        {
            _hasOverflowed = Interlocked.Add(ref _waitingBytes, payload.Length + BytesPerMessage) > MaxWaitingBytes;
            _ = _hasOverflowed || _messages.TryAdd(OnOneLine(payload.ToArray()));
        }

        return Task.CompletedTask;
    }

    // A JSON object may be spread over several lines.
    private static byte[] OnOneLine(byte[] message)
    {
        if (message is [(byte)'{', (byte)'\r' or (byte)'\n', ..])
        {
            message.AsSpan().Replace((byte)'\n', (byte)' ');
            message.AsSpan().Replace((byte)'\r', (byte)' ');
        }

        return message;
    }
}
