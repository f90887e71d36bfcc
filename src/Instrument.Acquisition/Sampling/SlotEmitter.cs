using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Sampling;

/// <summary>Numbers the slots, gives them their times and lengths by the clock, and hands them on as blocks and gaps.</summary>
internal sealed class SlotEmitter(StandClock clock, IntervalMeter meter, IDeviceObserver observer)
{
    private const int MaxBlockReadings = 1024;

    // A link or the system can delay readings by this much without any being lost.
    private const double MaxDelay = 0.25;

    private readonly long _sequenceId = Random.Shared.NextInt64(1L << 53);
    private readonly Timeline _timeline = new();
    private double[] _block = [];
    private long _slot;
    private long _slotAfterReading;
    private double _lastStamp = double.NegativeInfinity;
    private double _emittedArrival;
    private bool _isAfterEstimate;

    public PendingSlots Pending { get; } = new();

    /// <summary>When the last reading came.</summary>
    public double LastArrival { get; private set; } = double.NegativeInfinity;

    public bool HasEmitted => _slotAfterReading > 0;

    /// <summary>An outage is pending whose length cannot be told until the interval is known.</summary>
    public bool AwaitsInterval { get; private set; }

    /// <summary>Notes that new readings are pending, and corrects by the clock the losses that nothing counted.</summary>
    public void Arrive(double now, double? steadyInterval)
    {
        int count = Pending.CountToLastReading;
        if (steadyInterval is { } interval && HasEmitted)
        {
            Estimate(count, UncountedSlots(now, interval, Pending.SlotsToLastReading()), interval);
        }

        _isAfterEstimate = Pending.Longest(StretchKind.Estimated, count) >= 0;
        bool wasWaiting = AwaitsInterval;
        AwaitsInterval = _isAfterEstimate && HasEmitted && steadyInterval is null;
        if (_isAfterEstimate && HasEmitted && !(wasWaiting && AwaitsInterval))
        {
            meter.Break();
        }

        LastArrival = Math.Max(now, LastArrival);
        meter.Arrive(_slot + Pending.SlotsToLastReading(), LastArrival);
    }

    /// <summary>Hands on everything up to the last reading.</summary>
    /// <param name="channels">How many values a scan has.</param>
    /// <param name="interval">The best interval there is, to space the readings by.</param>
    /// <param name="statedInterval">The interval that the observer has been told.</param>
    public void EmitReadings(int channels, double? interval, double? statedInterval)
    {
        int count = Pending.CountToLastReading;
        long end = _slot + Pending.SlotsToLastReading();
        double spacing = _timeline.Advance(LastArrival, end - _slotAfterReading, interval ?? 0, meter.UsesDeviceTime && !_isAfterEstimate);
        ReadOnlySpan<double> values = Pending.Values;
        foreach (Stretch stretch in Pending.Stretches[..count])
        {
            if (stretch.Kind != StretchKind.Readings)
            {
                EmitGap(stretch);
                continue;
            }

            for (long left = stretch.Slots; left > 0; left -= MaxBlockReadings)
            {
                int readings = (int)Math.Min(left, MaxBlockReadings);
                DateTimeOffset time = clock.ToUtc(_timeline.Last - ((end - 1 - _slot) * spacing));
                SlotPosition start = new(_sequenceId, _slot, time, statedInterval) { Spacing = spacing };
                observer.Add(new ReadingBlock(start, Transpose(values[..(readings * channels)], channels), channels));
                values = values[(readings * channels)..];
                _slot += readings;
                _lastStamp = _timeline.Last - ((end - _slot) * spacing);
            }
        }

        _slotAfterReading = _slot;
        _emittedArrival = LastArrival;
        AwaitsInterval = false;
        Pending.Remove(count);
    }

    /// <summary>Hands on the losses after the last reading. One whose length shows only at its end waits, unless this is the end.</summary>
    public void EmitLosses(double? steadyInterval, bool isFinal)
    {
        int count = Pending.Stretches.Length;
        if (Pending.Stretches is not [.., var last])
        {
            return;
        }

        bool isMeasurable = last.Kind == StretchKind.Rubbish && steadyInterval is not null && HasEmitted;
        if (isFinal && isMeasurable)
        {
            Estimate(count, UncountedSlots(clock.Now, steadyInterval!.Value, last.Slots), steadyInterval.Value);
        }
        else if (!isFinal && (isMeasurable || last.Cause is GapCause.Silent or GapCause.Disconnected))
        {
            count--;
        }

        foreach (Stretch stretch in Pending.Stretches[..count])
        {
            EmitGap(stretch);
        }

        Pending.Remove(count);
    }

    private long UncountedSlots(double now, double interval, long pending) =>
        (long)Math.Min(Math.Round((now - _emittedArrival) / interval), 1e12) - pending - (_slot - _slotAfterReading);

    private void Estimate(int count, long uncounted, double interval)
    {
        int outage = Pending.Longest(StretchKind.Estimated, count);
        int rubbish = Pending.Longest(StretchKind.Rubbish, count);
        bool clockDisagrees = Math.Abs(uncounted) > 1.5 + ((MaxDelay + (4 * meter.Jitter)) / interval);
        int index = rubbish >= 0 && clockDisagrees && (outage < 0 || uncounted < 0) ? rubbish : outage;
        if (index < 0)
        {
            return;
        }

        ref Stretch stretch = ref Pending.Stretches[index];
        long slots = Math.Max(1, stretch.Slots + uncounted);
        if (slots != stretch.Slots)
        {
            stretch = stretch with { Kind = StretchKind.Estimated, Slots = slots };
        }
    }

    private void EmitGap(Stretch lost)
    {
        DateTimeOffset time = clock.ToUtc(double.IsFinite(_lastStamp) ? _lastStamp : clock.Now);
        observer.Add(new Gap(_slot, lost.Slots, lost.Kind == StretchKind.Estimated, lost.Cause, time));
        _slot += lost.Slots;
    }

    // An overload is +∞ from here on, whatever its sign.
    private ReadOnlyMemory<double> Transpose(ReadOnlySpan<double> scans, int channels)
    {
        if (_block.Length < scans.Length)
        {
            _block = new double[Math.Min(2 * scans.Length, MaxBlockReadings * channels)];
        }

        int readings = scans.Length / channels;
        for (int reading = 0; reading < readings; reading++)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                double value = scans[(reading * channels) + channel];
                _block[(channel * readings) + reading] = double.IsInfinity(value) ? double.PositiveInfinity : value;
            }
        }

        return _block.AsMemory(0, scans.Length);
    }
}
