using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Instrument.Server.Network;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Instrument.Server.Mqtt;

/// <summary>One connection to a broker, in MQTT 5 or else in 3.1.1.</summary>
internal sealed class MqttConnection(IMqttClient client, MqttClientConnectResult terms) : IDisposable
{
    // What common brokers allow, where they do not say.
    private const int UsualInFlight = 20;
    private const int PacketOverhead = 16;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    public int MaxInFlight => Math.Min(terms.ReceiveMaximum is > 0 and var allowed ? allowed : UsualInFlight, 256);

    /// <summary>The options to try, in order. It reads the password and the certificates.</summary>
    public static MqttClientOptions[] OptionsOf(MqttSettings settings) =>
        [OptionsOf(settings, MqttProtocolVersion.V500), OptionsOf(settings, MqttProtocolVersion.V311)];

    public static async Task<MqttConnection> OpenAsync(MqttClientOptions[] options, CancellationToken cancel)
    {
        Exception? first = null;
        foreach (MqttClientOptions attempt in options)
        {
            IMqttClient client = new MqttClientFactory().CreateMqttClient();
            try
            {
                using CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
                limit.CancelAfter(Timeout);
                MqttClientConnectResult terms = await client.ConnectAsync(attempt, limit.Token);
                return terms.ResultCode == MqttClientConnectResultCode.Success
                    ? new(client, terms)
                    : throw new IOException($"it refuses us ({terms.ResultCode})");
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                client.Dispose();
                first = first is IOException && !first.Message.Contains("ProtocolVersion", StringComparison.Ordinal) ? first : error;
            }
        }

        throw first!;
    }

    /// <summary>Whether it was reached, and ended the connection without a word. In TLS 1.3 that is all that a refused client sees.</summary>
    public static bool IsHangUp(Exception error) => error.GetBaseException() switch
    {
        SocketException socket => socket.SocketErrorCode
            is SocketError.NotConnected or SocketError.ConnectionReset or SocketError.ConnectionAborted or SocketError.Shutdown,
        var other => other is MqttCommunicationException or CryptographicException,
    };

    /// <summary>Returns whether the broker accepted it.</summary>
    public async Task<bool> SendAsync(MqttApplicationMessage message, CancellationToken cancel) =>
        Fits(message) && (await client.PublishAsync(message, cancel).WaitAsync(Timeout, cancel)).IsSuccess;

    public Task CloseAsync(CancellationToken cancel) => client.DisconnectAsync(cancellationToken: cancel);

    public void Dispose() => client.Dispose();

    private bool Fits(MqttApplicationMessage message) => terms.MaximumPacketSize is not (> 0 and var max)
        || message.Payload.Length + Encoding.UTF8.GetByteCount(message.Topic) + PacketOverhead <= max;

    private static MqttClientOptions OptionsOf(MqttSettings settings, MqttProtocolVersion version)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Broker.IdnHost, settings.Port)
            .WithProtocolVersion(version)
            .WithTimeout(Timeout)
            .WithWillTopic($"{settings.Topic}/status")
            .WithWillPayload("offline")
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, Secret.Read(settings.PasswordFile, MqttSettings.PasswordVariable));
        }

        // A lab's own authority seldom publishes a revocation list, and a stand may have no way out to fetch one.
        MqttClientTlsOptionsBuilder tls =
            new MqttClientTlsOptionsBuilder().UseTls(settings.UsesTls).WithRevocationMode(X509RevocationMode.NoCheck);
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
}
