using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Instrument.Server.Logging;

/// <summary>Passes a warning or error on once, counts its repeats, and says every few minutes how many there were.</summary>
internal sealed class RepeatSummariser : IBatchedLogEventSink, IDisposable
{
    public static readonly TimeSpan Interval = TimeSpan.FromMinutes(5);

    private const int MaxKinds = 1000;

    private readonly ILogger _output;
    private readonly ITimer _timer;
    private readonly Dictionary<string, (LogEvent Last, long Repeats)> _seen = [];

    public RepeatSummariser(ILogger output, TimeProvider time) =>
        (_output, _timer) = (output, time.CreateTimer(_ => Summarise(), null, Interval, Interval));

    public Task EmitBatchAsync(IReadOnlyCollection<LogEvent> batch)
    {
        foreach (LogEvent logEvent in batch.Where(logEvent => logEvent.Level < LogEventLevel.Warning || !IsRepeat(logEvent)))
        {
            _output.Write(logEvent);
        }

        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _timer.Dispose();
        Summarise();
        (_output as IDisposable)?.Dispose();
    }

    /// <summary>Messages about one subject that differ only in their numbers are the same message.</summary>
    private static string KindOf(LogEvent logEvent) =>
        $"{logEvent.Properties.GetValueOrDefault("Subject")}{logEvent.Properties.GetValueOrDefault("Device")}"
        + string.Concat(logEvent.RenderMessage(null).Where(letter => !char.IsAsciiDigit(letter) && letter is not ('.' or '-')));

    private bool IsRepeat(LogEvent logEvent)
    {
        string kind = KindOf(logEvent);
        lock (_seen)
        {
            bool known = _seen.TryGetValue(kind, out (LogEvent, long Repeats) before);
            if (known || _seen.Count < MaxKinds)
            {
                _seen[kind] = (logEvent, known ? before.Repeats + 1 : 0);
            }

            return known;
        }
    }

    private void Summarise()
    {
        KeyValuePair<string, (LogEvent Last, long Repeats)>[] repeated;
        lock (_seen)
        {
            repeated = [.. _seen.Where(kind => kind.Value.Repeats > 0)];
            _seen.Clear();
            Array.ForEach(repeated, kind => _seen[kind.Key] = (kind.Value.Last, 0));
        }

        foreach ((_, (LogEvent last, long repeats)) in repeated)
        {
            _output.Write(
                last.Level,
                "Repeated {Repeats} more times, last at {Time:HH:mm:ss}: {Message:l}",
                repeats,
                last.Timestamp,
                last.RenderMessage(null));
        }
    }
}
