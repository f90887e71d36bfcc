using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Instrument.Server.Tests.Mqtt;

/// <summary>Stands between a client and a broker on loopback, as a long cable or as a broker that knows no MQTT 5.</summary>
internal sealed class BrokerLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _closed = new();
    private readonly int _brokerPort;

    public BrokerLink(int brokerPort)
    {
        _brokerPort = brokerPort;
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync(_closed.Token));
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public TimeSpan RoundTrip { get; init; }

    /// <summary>What a CONNECT in MQTT 5 is answered before the link hangs up; null lets it through.</summary>
    public byte[]? AnswerToVersion5 { get; init; }

    public void Dispose()
    {
        _closed.Cancel();
        _listener.Dispose();
        _closed.Dispose();
    }

    private async Task ServeAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, broker = new();
        client.NoDelay = broker.NoDelay = true;
        byte[] connect = new byte[4096];
        connect = connect[..await client.GetStream().ReadAtLeastAsync(connect, 12, cancellationToken: _closed.Token)];
        if (AnswerToVersion5 is { } refusal && connect.AsSpan().IndexOf("MQTT\x05"u8) >= 0)
        {
            await client.GetStream().WriteAsync(refusal);
            return;
        }

        await broker.ConnectAsync(IPAddress.Loopback, _brokerPort);
        await broker.GetStream().WriteAsync(connect);
        await Task.WhenAny(CarryAsync(client.GetStream(), broker.GetStream()), CarryAsync(broker.GetStream(), client.GetStream()));
    }

    // Bytes are late, but do not hold each other up.
    private async Task CarryAsync(Stream from, Stream to)
    {
        Channel<(long Sent, byte[] Bytes)> underWay = Channel.CreateUnbounded<(long, byte[])>();
        _ = Task.Run(async () =>
        {
            byte[] buffer = new byte[65536];
            for (int count; (count = await from.ReadAsync(buffer)) > 0;)
            {
                underWay.Writer.TryWrite((Stopwatch.GetTimestamp(), buffer[..count]));
            }

            underWay.Writer.Complete();
        });
        await foreach ((long sent, byte[] bytes) in underWay.Reader.ReadAllAsync(_closed.Token))
        {
            await Task.Delay(Math.Max(0, (int)Math.Ceiling(((RoundTrip / 2) - Stopwatch.GetElapsedTime(sent)).TotalMilliseconds)));
            await to.WriteAsync(bytes);
        }
    }
}
