using System.Threading.Channels;
using MQTTnet;

namespace Instrument.Server.Mqtt;

/// <summary>Messages that wait for the broker. When it is full the oldest goes, and is counted. Any thread adds; one sends.</summary>
internal sealed class Outbox
{
    // Alone, and each time on a fresh connection that had just taken another message.
    private const int MaxAttempts = 3;

    private readonly Channel<MqttApplicationMessage> _waiting;
    private readonly List<MqttApplicationMessage> _sending = [];
    private int _failures;
    private long _dropped;

    /// <param name="capacity">How many may wait.</param>
    /// <param name="isState">A message replaces those before it, so dropping one of those loses nothing.</param>
    public Outbox(int capacity, bool isState = false) => _waiting = Channel.CreateBounded<MqttApplicationMessage>(
        new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest }, _ => Drop(isState ? 0 : 1));

    public long Dropped => Interlocked.Read(ref _dropped);

    public int Count => _waiting.Reader.Count + _sending.Count;

    public void Add(MqttApplicationMessage message) => _waiting.Writer.TryWrite(message);

    /// <summary>
    /// Sends the oldest messages without waiting for each one's receipt. Those whose sending throws are sent again, one at a time,
    /// so that one which makes the broker hang up is found and given up. Returns whether there were any.
    /// </summary>
    /// <param name="send">Returns whether the broker accepted the message.</param>
    /// <param name="maxInFlight">What the broker allows.</param>
    public async Task<bool> SendAsync(Func<MqttApplicationMessage, Task<bool>> send, int maxInFlight)
    {
        bool isRetry = _sending.Count > 0;
        while (!isRetry && _sending.Count < maxInFlight && _waiting.Reader.TryRead(out MqttApplicationMessage? next))
        {
            _sending.Add(next);
        }

        if (_failures > MaxAttempts)
        {
            _sending.RemoveAt(0);
            _failures = 0;
            Drop(1);
            return true;
        }

        Task<bool>[] sent = [.. _sending.Take(isRetry ? 1 : maxInFlight).Select(send)];
        await ((Task)Task.WhenAll(sent)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        for (int index = sent.Length - 1; index >= 0; index--)
        {
            if (sent[index].IsCompletedSuccessfully)
            {
                _sending.RemoveAt(index);
                Drop(await sent[index] ? 0 : 1);
            }
        }

        _failures = Array.TrueForAll(sent, one => one.IsCompletedSuccessfully) ? 0 : _failures + 1;
        return (await Task.WhenAll(sent)).Length > 0;
    }

    private void Drop(int messages) => Interlocked.Add(ref _dropped, messages);
}
