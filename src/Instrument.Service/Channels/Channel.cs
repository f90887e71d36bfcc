using System.Buffers;
using System.Reactive.Disposables;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Service.Budgets;
using Instrument.Service.Configuration;
using Instrument.Service.Feeds;
using Instrument.Statistics;

namespace Instrument.Service.Channels;

/// <summary>
/// Holds one channel's readings in its two views, and passes them on to whatever taps it. One thread feeds it; any may read.
/// The statistics are done on the readers' threads, so feeding takes no longer than a copy.
/// </summary>
internal sealed class Channel : IChannelSink
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _time;
    private readonly RingBuffer _ring;
    private readonly RunQueue _run;
    private RunView? _earlier;
    private SlotPosition? _next;
    private long _windowStart;
    private DateTimeOffset? _newest;
    private Tally _tally;
    private volatile (IChannelSink Sink, bool IsRaw)[] _taps = [];

    public Channel(ChannelDefinition definition, string device, TimeProvider time)
    {
        (Definition, Device, _time, _ring) = (definition, device, time, new RingBuffer(definition.Window));
        _run = new RunQueue(interval => Definition.Analysis.For(interval, Unit));
    }

    /// <summary>A run that began before this channel was made goes on, after so many empty slots.</summary>
    public event Action<long>? Resumed;

    public string Name => Definition.Name;

    public string Device { get; }

    /// <summary>May be replaced by one that <see cref="ChannelDefinition.Continues"/> it.</summary>
    public ChannelDefinition Definition { get; set; }

    /// <summary>Null until the source has said what it gives.</summary>
    public Series? Series { get; private set; }

    public string? Unit => Series?.Unit ?? Definition.Unit;

    public SourceStatus Source { get; set; } = new(DeviceState.Connecting, "Connecting.");

    /// <summary>How long the source may take over a reading without being at fault, in seconds.</summary>
    public double SourceTimeout { get; set; }

    /// <summary>What is wrong with a derived channel's formula.</summary>
    public Flag? Fault { get; set; }

    public ErrorModel Errors { get; set; } = new();

    /// <summary>The null. Both views hold the readings less it.</summary>
    public Zero? Zero { get; private set; }

    /// <summary>Goes up whenever readings stop being comparable with those before.</summary>
    public int Restarts { get; private set; }

    public double? Interval => Locked(() => _next?.Interval);

    public AnalysisOptions Options => Definition.Analysis.For(Interval, Unit);

    public Tally Tally => Locked(() => _tally);

    /// <summary>Goes up with every reset.</summary>
    public int Resets { get; private set; }

    /// <summary>Goes up on connecting, and with every reading, hole and reset: the same number means the same results.</summary>
    public long Revision => (Locked(() => Series) is null ? 0 : 1) + _ring.Written + Resets;

    public bool WindowIsFull => _ring.Written - Volatile.Read(ref _windowStart) >= _ring.Length;

    /// <summary>Names what is measured, and takes over an earlier run of the same. Before any reading.</summary>
    public void Connect(Series series, RunView? earlier, Zero? zero = null)
    {
        lock (_gate)
        {
            (Series, Zero) = (series, zero);
            _earlier = Resets == 0 && earlier?.Zero == (zero?.Value ?? 0) ? earlier : null;
            _run.Replace(_earlier ?? new RunView(Options) { Zero = zero?.Value ?? 0 });
        }
    }

    /// <summary>Begins afresh under another setup or null. Not while it is being fed.</summary>
    public void Restart(Series series, Zero? zero)
    {
        lock (_gate)
        {
            (Series, Zero) = (series, zero);
            Restarts++;
            Reset();
        }
    }

    public void Add(SlotPosition stamp, ReadOnlySpan<double> readings)
    {
        int valid = 0;
        foreach (double reading in readings)
        {
            valid += double.IsFinite(reading) ? 1 : 0;
        }

        double[] room = Zero is null ? [] : ArrayPool<double>.Shared.Rent(readings.Length);
        if (Zero is { } zero)
        {
            Vectors.Subtract(readings, zero.Value, room);
        }

        ReadOnlySpan<double> net = room.Length == 0 ? readings : room.AsSpan(0, readings.Length);
        long downtime;
        lock (_gate)
        {
            _tally = new(_tally.Received + readings.Length, _tally.Invalid + readings.Length - valid, _tally.Lost, valid > 0 ? _time.GetTimestamp() : _tally.LastValid);
            (downtime, _earlier) = (_earlier?.HolesBefore(stamp) ?? 0, null);
            _run.Add(stamp, readings);
            _ring.Skip(_next?.SlotsUntil(stamp) ?? 0);
            _ring.Write(net);
            (_next, _newest) = (stamp.After(readings.Length), stamp.After(readings.Length - 1).Time);
        }

        if (downtime > 0)
        {
            Resumed?.Invoke(downtime);
        }

        foreach ((IChannelSink tap, bool isRaw) in _taps)
        {
            tap.Add(stamp, isRaw ? readings : net);
        }

        ArrayPool<double>.Shared.Return(room);

        if (_run.IsFull)
        {
            _run.CatchUp();
        }
    }

    public void Lose(long readings)
    {
        Locked(() => _tally = _tally with { Lost = _tally.Lost + readings });
        Array.ForEach(_taps, tap => tap.Sink.Lose(readings));
    }

    /// <summary>Passes every reading from now on to a sink too, on the feeding thread, until disposed. The null is subtracted unless <paramref name="raw"/>.</summary>
    public IDisposable Tap(IChannelSink sink, bool raw = false)
    {
        Locked(() => _taps = [.. _taps, (sink, raw)]);
        return Disposable.Create(() => Locked(() => _taps = [.. _taps.Where(tap => tap.Sink != sink)]));
    }

    /// <summary>Begins a new run, and empties the window so that nothing from before shows in either view.</summary>
    public void Reset()
    {
        lock (_gate)
        {
            _run.Replace(new RunView(Options, _next ?? _earlier?.Next) { Zero = Zero?.Value ?? 0 });
            (_windowStart, _newest, _earlier) = (_ring.Written, null, null);
            Resets++;
        }
    }

    public Window CopyWindow()
    {
        (long start, DateTimeOffset? newest) = Locked(() => (_windowStart, _newest));
        return new Window(_ring.Latest(start, out long end), end, newest);
    }

    public RunView CopyRun() => _run.Copy();

    /// <summary>Lets the run take the readings that wait for it, on the caller's thread.</summary>
    public void CatchUp() => _run.CatchUp();

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
