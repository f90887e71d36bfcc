using System.Reactive.Linq;
using System.Reactive.Subjects;
using Instrument.Core.Stands;
using Instrument.Core.Text;
using Instrument.Core.Time;
using Instrument.Engine.Timing;
using Serilog;
using Serilog.Events;

namespace Instrument.Engine.Events;

/// <summary>Where everything that happens on the stand is told, from any thread.</summary>
internal sealed class Journal(StandTime time, ILogger log, string subject = Journal.DefaultSubject) : IDisposable
{
    public const string DefaultSubject = "stand";

    private const int MaxRecent = 1000;

    private static readonly EventKind[] Warnings =
        [EventKind.Alarm, EventKind.AlarmCleared, EventKind.Gap, EventKind.Recording, EventKind.Clock, EventKind.Broker, EventKind.Notification];

    private readonly Subject<StandEvent> _events = new();
    private readonly Queue<StandEvent> _recent = new();

    /// <summary>Observers are called one at a time, and must not wait.</summary>
    public IObservable<StandEvent> Events => _events;

    /// <summary>How many events there have been since the start.</summary>
    public long Count { get; private set; }

    public StandEvent[] Recent()
    {
        lock (_recent)
        {
            return [.. _recent];
        }
    }

    public StandEvent Add(EventKind kind, string text, string? channel = null, string? device = null, long? count = null) =>
        Add(new StandEvent(time.UtcNow, kind, text, channel, device, count));

    public StandEvent Add(StandEvent happened)
    {
        // The recording keeps whole microseconds, and an event in memory must equal its stored copy.
        happened = happened with { Time = UnixTime.ToTime(UnixTime.Microseconds(happened.Time)) };
        lock (_recent)
        {
            _recent.Enqueue(happened);
            if (++Count > MaxRecent)
            {
                _recent.Dequeue();
            }

            _events.OnNext(happened);
        }

        string text = happened.Kind == EventKind.Alarm ? $"ALARM {happened.Text}" : happened.Text;
        log.Write(LevelOf(happened.Kind), "{Subject:l}: {Text:l}", happened.Channel ?? happened.Device ?? subject, PlainText.OneLine(text));
        return happened;
    }

    public void Dispose()
    {
        lock (_recent)
        {
            _events.OnCompleted();
        }
    }

    private static LogEventLevel LevelOf(EventKind kind)
    {
        // A device logs its own changes of state.
        if (kind == EventKind.Device)
        {
            return LogEventLevel.Debug;
        }

        return Warnings.Contains(kind) ? LogEventLevel.Warning : LogEventLevel.Information;
    }
}
