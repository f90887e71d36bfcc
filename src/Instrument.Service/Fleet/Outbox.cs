using MQTTnet;

namespace Instrument.Service.Fleet;

/// <summary>Messages that wait for the broker. When it is full the oldest goes, and is counted.</summary>
internal sealed class Outbox(int most)
{
    private readonly Queue<MqttApplicationMessage> _waiting = new();
    private MqttApplicationMessage? _sending;
    private long _dropped;

    public long Dropped => Interlocked.Read(ref _dropped);

    public int Count => _waiting.Count + (_sending is null ? 0 : 1);

    public void Add(MqttApplicationMessage message)
    {
        lock (_waiting)
        {
            if (_waiting.Count == most)
            {
                _waiting.Dequeue();
                _dropped++;
            }

            _waiting.Enqueue(message);
        }
    }

    /// <summary>Sends the oldest message; one whose sending throws is the next to be sent again. Returns whether there was one.</summary>
    public async Task<bool> SendOne(Func<MqttApplicationMessage, Task<bool>> send)
    {
        lock (_waiting)
        {
            if (_sending is null && !_waiting.TryDequeue(out _sending))
            {
                return false;
            }
        }

        bool accepted = await send(_sending);
        lock (_waiting)
        {
            (_sending, _dropped) = (null, accepted ? _dropped : _dropped + 1);
        }

        return true;
    }
}
