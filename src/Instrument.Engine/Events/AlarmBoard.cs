using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine.Timing;

namespace Instrument.Engine.Events;

/// <summary>The alarms in force. Each beginning and end is reported once, however often the condition is checked.</summary>
internal sealed class AlarmBoard(Journal journal, StandTime time) : IDisposable
{
    private readonly OrderedDictionary<(AlarmKind Kind, string? Channel, string? Device), (Alarm Alarm, string? Aspect)> _active = [];
    private readonly Subject<AlarmChange> _changes = new();

    public IEnumerable<Alarm> Active => _active.Values.Select(entry => entry.Alarm);

    public IObservable<AlarmChange> Changes => _changes;

    public bool IsRaised(AlarmKind kind, string? channel = null, string? device = null) => _active.ContainsKey((kind, channel, device));

    /// <summary>Raises the alarm while there is a problem, keeps its words up to date, and ends it once there is none.</summary>
    /// <param name="kind">With the channel and the device, it names the alarm.</param>
    /// <param name="problem">Null for none.</param>
    /// <param name="channel">The channel concerned.</param>
    /// <param name="device">The device concerned.</param>
    /// <param name="aspect">Such as the side of a limit. When it changes, the alarm is reported anew.</param>
    public void Set(AlarmKind kind, string? problem, string? channel = null, string? device = null, string? aspect = null)
    {
        bool isRaised = _active.TryGetValue((kind, channel, device), out (Alarm Alarm, string? Aspect) known);
        if (problem is null)
        {
            if (_active.Remove((kind, channel, device)))
            {
                journal.Add(EventKind.AlarmCleared, $"{kind.Word()}: the alarm has ended.", channel, device);
                _changes.OnNext(new(known.Alarm, false, time.UtcNow));
            }

            return;
        }

        if (isRaised && (aspect is null || aspect == known.Aspect))
        {
            _active[(kind, channel, device)] = (known.Alarm with { Text = problem }, known.Aspect);
            return;
        }

        Alarm alarm = new(kind, problem, time.UtcNow, channel, device);
        _active[(kind, channel, device)] = (alarm, aspect);
        journal.Add(EventKind.Alarm, $"{kind.Word()}: {problem}", channel, device);
        _changes.OnNext(new(alarm, true, alarm.Since));
    }

    public void ClearAll(Func<Alarm, bool> which)
    {
        foreach (Alarm alarm in Active.Where(which).ToArray())
        {
            Set(alarm.Kind, null, alarm.Channel, alarm.Device);
        }
    }

    public void Dispose() => _changes.OnCompleted();
}
