using System.Net;
using System.Net.Sockets;
using System.Text;
using Instrument.Core;
using Instrument.Service.Stands;
using Serilog;

namespace Instrument.Service.Scpi;

/// <summary>The stand as a LAN instrument: lines over a raw socket, each client with a session and an error queue of its own.</summary>
internal sealed class ScpiServer : IAsyncDisposable
{
    public const int MostClients = 16;
    public const int LongestLine = 1024;

    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(10);

    private readonly ScpiSettings _settings;
    private readonly Stand _stand;
    private readonly ILogger _log;
    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _accepting;

    public ScpiServer(ScpiSettings settings, Stand stand, ILogger log)
    {
        (_settings, _stand, _log, _listener) = (settings, stand, log, new TcpListener(settings.Listen));
        try
        {
            _listener.Start();
        }
        catch (SocketException error)
        {
            _listener.Dispose();
            throw new InputException($"The SCPI port cannot listen on {settings.Listen}: {error.Message}. Choose another address under 'scpi' in the stand file.", error);
        }

        _accepting = Accept();
    }

    public IPEndPoint Address => (IPEndPoint)_listener.LocalEndpoint;

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _accepting;
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task Accept()
    {
        List<Task> clients = [];
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                Socket socket = await _listener.AcceptSocketAsync(_stop.Token);
                IPAddress address = ((IPEndPoint)socket.RemoteEndPoint!).Address;
                clients.RemoveAll(client => client.IsCompleted);
                if (_settings.Admits(address) && clients.Count < MostClients)
                {
                    clients.Add(Task.Run(() => Serve(socket)));
                    continue;
                }

                _log.Warning("The SCPI port refused {Address}: {Reason:l}.", address, _settings.Admits(address) ? "it has too many clients" : "it is not listed under 'allow'");
                socket.Dispose();
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                await Task.Delay(100, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await Task.WhenAll(clients);
    }

    private async Task Serve(Socket socket)
    {
        ScpiSession session = new(_stand);
        await using NetworkStream stream = new(socket, ownsSocket: true);
        try
        {
            // Keep-alive frees the place of a client whose machine was switched off.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.NoDelay = true;
            await foreach (string? line in Lines(stream))
            {
                // A web page can make a browser post to this port, with commands in the body.
                if (line?.Contains(" HTTP/1.", StringComparison.Ordinal) == true || line?.StartsWith("Host:", StringComparison.OrdinalIgnoreCase) == true)
                {
                    return;
                }

                if (await session.Execute(line, _stop.Token) is { } reply)
                {
                    await stream.WriteAsync(Encoding.UTF8.GetBytes(reply + "\n"), _stop.Token).AsTask().WaitAsync(SendTimeout);
                }
            }
        }
        catch (Exception error) when (error is IOException or SocketException or TimeoutException or OperationCanceledException)
        {
            _log.Debug("A SCPI client left: {Reason}", error.Message);
        }
    }

    /// <summary>Each line, or null for one that was too long.</summary>
    private async IAsyncEnumerable<string?> Lines(NetworkStream stream)
    {
        (byte[] received, byte[] line, int length) = (new byte[4096], new byte[LongestLine], 0);
        for (int count; (count = await stream.ReadAsync(received, _stop.Token)) > 0;)
        {
            for (int i = 0; i < count; i++)
            {
                if (received[i] == '\n')
                {
                    yield return length <= LongestLine ? Encoding.UTF8.GetString(line, 0, length) : null;
                    length = 0;
                }
                else if (length < LongestLine)
                {
                    line[length++] = received[i];
                }
                else
                {
                    length = LongestLine + 1;
                }
            }
        }
    }
}
