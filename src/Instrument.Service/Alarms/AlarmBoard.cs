using Instrument.Core;

namespace Instrument.Service.Alarms;

/// <summary>Something that is wrong now.</summary>
/// <param name="Kind">value, uncertainty, drift, stale or formula for a channel; device, recording, configuration or broker for the stand.</param>
/// <param name="Text">What was wrong when it began.</param>
/// <param name="Since">When that was.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
internal sealed record Alarm(string Kind, string Text, DateTimeOffset Since, string? Channel, string? Device);

/// <summary>The alarms in force. Each beginning and end is reported once, however often the condition is checked.</summary>
internal sealed class AlarmBoard(TimeProvider time, Action<StandEvent> report)
{
    private readonly Lock _gate = new();
    private volatile Alarm[] _active = [];

    public IReadOnlyList<Alarm> Active => _active;

    public bool IsRaised(string kind, string? channel = null, string? device = null) => Find(kind, channel, device) is not null;

    /// <summary>Raises the alarm while there is a <paramref name="problem"/>, and ends it once there is none.</summary>
    public void Set(string kind, string? problem, string? channel = null, string? device = null)
    {
        lock (_gate)
        {
            Alarm? raised = Find(kind, channel, device);
            if (raised is null && problem is not null)
            {
                _active = [.. _active, new Alarm(kind, problem, time.GetUtcNow(), channel, device)];
                report(new StandEvent(time.GetUtcNow(), "alarm", $"{kind}: {problem}", channel, device));
            }
            else if (raised is not null && problem is null)
            {
                _active = [.. _active.Where(alarm => alarm != raised)];
                report(new StandEvent(time.GetUtcNow(), "alarm-cleared", $"{kind}: the alarm has ended.", channel, device));
            }
        }
    }

    public void ClearAll(Func<Alarm, bool> which)
    {
        foreach (Alarm alarm in _active.Where(which))
        {
            Set(alarm.Kind, null, alarm.Channel, alarm.Device);
        }
    }

    private Alarm? Find(string kind, string? channel, string? device) =>
        Array.Find(_active, alarm => alarm.Kind == kind && alarm.Channel == channel && alarm.Device == device);
}
