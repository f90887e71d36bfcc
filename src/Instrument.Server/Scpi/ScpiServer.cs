using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text;
using Instrument.Core;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Serilog;

namespace Instrument.Server.Scpi;

/// <summary>The stand as a LAN instrument: lines over a raw socket, each client with a session and an error queue of its own.</summary>
internal sealed class ScpiServer : IAsyncDisposable
{
    public const int MaxClients = 16;
    public const int MaxLineLength = 1024;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    // A client that has closed only its sending side, as `nc` does, looks like one that has left, and still waits for its reply.
    private static readonly TimeSpan AfterHangUp = TimeSpan.FromSeconds(4);

    private readonly Func<ScpiSession> _newSession;
    private readonly ILogger _log;
    private readonly IConnectionListener _listener;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _accepting;

    private ScpiServer(ScpiSettings settings, IConnectionListener listener, Func<ScpiSession> newSession, ILogger log)
    {
        (Settings, _listener, _newSession, _log) = (settings, listener, newSession, log);
        _accepting = AcceptAsync();
    }

    public ScpiSettings Settings { get; }

    public IPEndPoint Address => (IPEndPoint)_listener.EndPoint;

    public static async Task<ScpiServer> StartAsync(ScpiSettings settings, Func<ScpiSession> newSession, ILogger log)
    {
        try
        {
            SocketTransportFactory transport = new(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
            return new(settings, await transport.BindAsync(settings.Listen), newSession, log);
        }
        catch (Exception error) when (error is SocketException or AddressInUseException)
        {
            throw new InputException(
                $"The SCPI port cannot listen on {settings.Listen}: {error.Message}. "
                + "Choose another address under 'scpi' in the stand file.",
                error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _listener.UnbindAsync();
        await _accepting;
        await _listener.DisposeAsync();
        _stop.Dispose();
    }

    // A web page can make a browser post to this port, with commands in the body.
    private static bool IsHttp(string? line) =>
        line is not null
            && (line.Contains(" HTTP/1.", StringComparison.Ordinal) || line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase));

    /// <summary>Each line, or null for one that was too long.</summary>
    private static async IAsyncEnumerable<string?> LinesAsync(PipeReader input, [EnumeratorCancellation] CancellationToken cancel)
    {
        bool isTooLong = false;
        ReadResult read;
        do
        {
            read = await input.ReadAsync(cancel);
            ReadOnlySequence<byte> rest = read.Buffer;
            for (; rest.PositionOf((byte)'\n') is { } end; rest = rest.Slice(rest.GetPosition(1, end)))
            {
                ReadOnlySequence<byte> line = rest.Slice(0, end);
                yield return isTooLong || line.Length > MaxLineLength ? null : Encoding.UTF8.GetString(line);
                isTooLong = false;
            }

            isTooLong |= rest.Length > MaxLineLength;
            input.AdvanceTo(isTooLong ? rest.End : rest.Start, rest.End);
        }
        while (!read.IsCompleted);
    }

    private async Task AcceptAsync()
    {
        List<Task> clients = [];
        while (await _listener.AcceptAsync() is { } client)
        {
            IPAddress address = ((IPEndPoint)client.RemoteEndPoint!).Address;
            clients.RemoveAll(serving => serving.IsCompleted);
            if (Settings.Admits(address) && clients.Count < MaxClients)
            {
                clients.Add(Task.Run(() => ServeAsync(client)));
                continue;
            }

            string reason = Settings.Admits(address) ? "it has too many clients" : "it is not listed under 'allow'";
            _log.Warning("The SCPI port refused {Address}: {Reason:l}.", address, reason);
            await client.DisposeAsync();
        }

        await Task.WhenAll(clients);
    }

    private async Task ServeAsync(ConnectionContext client)
    {
        ScpiSession session = _newSession();
        using CancellationTokenSource gone = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        try
        {
            await using CancellationTokenRegistration hangUp = client.ConnectionClosed.Register(() => gone.CancelAfter(AfterHangUp));

            // Keep-alive frees the place of a client whose machine was switched off.
            client.Features.Get<IConnectionSocketFeature>()?.Socket.SetSocketOption(
                SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            await foreach (string? line in LinesAsync(client.Transport.Input, gone.Token).TakeWhile(line => !IsHttp(line)))
            {
                if (await session.ExecuteAsync(line, gone.Token) is { } reply)
                {
                    await client.Transport.Output.WriteAsync(Encoding.UTF8.GetBytes(reply + "\n"), gone.Token)
                        .AsTask()
                        .WaitAsync(SendTimeout);
                }
            }

            await client.DisposeAsync().AsTask().WaitAsync(SendTimeout, _stop.Token);
        }
        catch (Exception error)
            when (error is IOException or SocketException or TimeoutException or OperationCanceledException or ObjectDisposedException)
        {
            _log.Debug("A SCPI client left: {Reason}", error.Message);
            client.Abort();
            await client.DisposeAsync();
        }
    }
}
