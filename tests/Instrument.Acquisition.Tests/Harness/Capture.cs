using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>Keeps everything that a device reports, and checks on the way that every slot is in exactly one block or gap.</summary>
internal sealed class Capture : IDeviceObserver, ILogEventSink, IDisposable
{
    private readonly List<(long Slot, double[] Scan)> _readings = [];
    private readonly List<DateTimeOffset> _times = [];
    private readonly List<long> _epochs = [];
    private readonly List<object> _events = [];
    private readonly Queue<string> _log = new();
    private DeviceInfo? _info;
    private long _slot;

    public Capture()
    {
    }

    public Capture(DeviceDefinition device, TimeProvider? time = null, PortFinder? ports = null, Stream? input = null)
    {
        ILogger log = new LoggerConfiguration().WriteTo.Sink(this).CreateLogger();
        Buses buses = new(ports ?? new PortFinder()) { StandardInput = StandardInputPort.Reading(() => input ?? Stream.Null) };
        Device = new DeviceRunner(new(time ?? TimeProvider.System), log) { Buses = buses }.Start(device);
    }

    public Capture(DeviceRunner runner, DeviceDefinition device) => Device = runner.Start(device);

    public IRunningDevice? Device { get; }

    public int Overloads => Values.Count(double.IsPositiveInfinity);

    public int Count => Drained(() => _readings.Count);

    public (long Slot, double[] Scan)[] Readings => Drained(_readings.ToArray);

    public DateTimeOffset[] Times => Drained(_times.ToArray);

    /// <summary>The epoch of each reading.</summary>
    public long[] Epochs => Drained(_epochs.ToArray);

    public double[] Values => [.. Readings.Select(reading => reading.Scan[0])];

    public long Lost => All<Gap>().Sum(gap => gap.Slots);

    /// <summary>The end of the log, for a failing test's message.</summary>
    public string Log => Drained(() => string.Join('\n', _log));

    public T[] All<T>() => Drained(() => _events.OfType<T>().ToArray());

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

    public void Add(ReadingBlock block)
    {
        Assert.Equal(_slot, block.Start.Slot);
        Assert.Equal(_info!.Channels.Count, block.ChannelCount);
        for (int i = 0; i < block.Count; i++)
        {
            _readings.Add((_slot++, [.. Enumerable.Range(0, block.ChannelCount).Select(channel => block.Channel(channel).Values.Span[i])]));
            _times.Add(block.Start.After(i).Time);
            _epochs.Add(_info.Epoch);
        }
    }

    public void Add(Gap gap)
    {
        Assert.Equal(_slot, gap.FirstSlot);
        _slot += gap.Slots;
        _events.Add(gap);
    }

    public void OnInfo(DeviceInfo info) => _events.Add(_info = info);

    public void OnState(StateChange change) => _events.Add(change);

    public void OnSampling(SamplingStatistics sampling) => _events.Add(sampling);

    public void Emit(LogEvent logEvent)
    {
        lock (_readings)
        {
            string line = $"{logEvent.Timestamp:ss.fff} {logEvent.RenderMessage(System.Globalization.CultureInfo.InvariantCulture)}";
            _log.Enqueue(line[..Math.Min(line.Length, 300)]);
            _ = _log.Count > 150 && _log.TryDequeue(out _);
        }
    }

    public void Dispose() => Device?.StopAsync().Wait();

    private T Drained<T>(Func<T> read)
    {
        lock (_readings)
        {
            Device?.Drain(this);
            return read();
        }
    }
}
