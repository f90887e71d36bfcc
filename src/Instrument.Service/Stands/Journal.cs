using System.Reactive.Subjects;
using Instrument.Core;
using Instrument.Core.Time;
using Serilog;
using Serilog.Events;

namespace Instrument.Service.Stands;

/// <summary>Where everything that happens on the stand is told, from any thread: to the log, the recording and the broker.</summary>
internal sealed class Journal(TimeProvider time, ILogger log) : IDisposable
{
    private const int MostRecent = 1000;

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

    public StandEvent Add(string kind, string text, string? channel = null, string? device = null, long? count = null)
    {
        StandEvent happened = AsRecorded(new(time.GetUtcNow(), kind, text, channel, device, count));
        Add(happened);
        return happened;
    }

    public void Add(StandEvent happened)
    {
        happened = AsRecorded(happened);
        lock (_recent)
        {
            _recent.Enqueue(happened);
            if (++Count > MostRecent)
            {
                _recent.Dequeue();
            }

            _events.OnNext(happened);
        }

        // A device logs its own changes of state.
        LogEventLevel level = happened.Kind switch
        {
            "device" => LogEventLevel.Debug,
            "alarm" or "alarm-cleared" or "gap" or "recording" or "clock" or "broker" => LogEventLevel.Warning,
            _ => LogEventLevel.Information,
        };
        log.Write(level, "{Subject:l}: {Text:l}", happened.Channel ?? happened.Device ?? "stand", OneLine(happened.Kind == "alarm" ? $"ALARM {happened.Text}" : happened.Text));
    }

    public void Dispose() => _events.Dispose();

    /// <summary>A note or a device's reply must not forge a log line or steer the terminal.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The recording keeps whole microseconds, and an event in memory must equal its stored copy.</summary>
    private static StandEvent AsRecorded(StandEvent happened) => happened with { Time = UnixTime.ToTime(UnixTime.Microseconds(happened.Time)) };
}
