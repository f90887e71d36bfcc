using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>Keeps everything that a device reports, and checks on the way that every slot is in exactly one block or gap.</summary>
internal sealed class Capture : IObserver<object>, ILogEventSink, IDisposable
{
    private readonly List<(long Slot, double[] Scan)> _readings = [];
    private readonly List<object> _events = [];
    private readonly Queue<string> _log = new();
    private readonly IDisposable? _subscription;
    private long _slot;
    private Exception? _error;

    public Capture()
    {
    }

    public Capture(DeviceDefinition device, TimeProvider? time = null, PortFinder? ports = null) =>
        _subscription = new Bench(new(time ?? TimeProvider.System), new LoggerConfiguration().WriteTo.Sink(this).CreateLogger(), ports).Watch(device).Subscribe(this);

    public Capture(Bench bench, DeviceDefinition device) => _subscription = bench.Watch(device).Subscribe(this);

    public int Overloads => Values.Count(double.IsPositiveInfinity);

    public int Count => Locked(() => _readings.Count);

    public (long Slot, double[] Scan)[] Readings => Locked(_readings.ToArray);

    public double[] Values => [.. Readings.Select(reading => reading.Scan[0])];

    public long Lost => All<Gap>().Sum(gap => gap.Slots);

    /// <summary>The end of the log, for a failing test's message.</summary>
    public string Log => Locked(() => string.Join('\n', _log));

    public T[] All<T>() => Locked(() => _events.OfType<T>().ToArray());

    public async Task Until(Func<bool> condition)
    {
        try
        {
            await Wait.Until(condition);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"Gave up after {Count} readings.\n{Log}");
        }
    }

    public async Task<StateChange> State(DeviceState state)
    {
        await Until(() => All<StateChange>().Any(change => change.State == state));
        return All<StateChange>().First(change => change.State == state);
    }

    public void OnNext(object value)
    {
        lock (_readings)
        {
            if (value is not SampleBlock block)
            {
                Assert.Equal(_slot, (value as Gap)?.FirstSlot ?? _slot);
                _slot += (value as Gap)?.Slots ?? 0;
                _events.Add(value);
                return;
            }

            Assert.Equal(_slot, block.FirstSlot);
            Assert.Equal(_events.OfType<DeviceInfo>().First().Channels.Count, block.ChannelCount);
            for (int i = 0; i < block.Count; i++)
            {
                _readings.Add((_slot++, [.. Enumerable.Range(0, block.ChannelCount).Select(channel => block.Channel(channel)[i])]));
            }
        }
    }

    public void OnError(Exception error) => _error = error;

    public void OnCompleted()
    {
    }

    public void Emit(LogEvent logEvent)
    {
        lock (_readings)
        {
            string line = $"{logEvent.Timestamp:ss.fff} {logEvent.RenderMessage(System.Globalization.CultureInfo.InvariantCulture)}";
            _log.Enqueue(line[..Math.Min(line.Length, 300)]);
            _ = _log.Count > 150 && _log.TryDequeue(out _);
        }
    }

    public void Dispose() => _subscription?.Dispose();

    private T Locked<T>(Func<T> read)
    {
        lock (_readings)
        {
            return _error is null ? read() : throw new InvalidOperationException("The device's thread failed.", _error);
        }
    }
}
