using System.Globalization;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>
/// A meter that fills its memory after INIT. When that is full, the oldest readings are overwritten and one status bit says so.
/// </summary>
internal abstract class MemoryMeter(string identity, string ending, int capacity, int overflowBit) : ScpiMeter(identity, ending)
{
    private readonly Queue<(string Text, bool EndsSweep)> _memory = new();
    private bool _overflowed;

    public override IReadOnlyCollection<FaultKind> Faults => [.. base.Faults, FaultKind.Overflow, FaultKind.Streaming];

    public override double Interval => Timer ?? base.Interval;

    /// <summary>Seconds between readings, if the meter's timer is in use.</summary>
    protected abstract double? Timer { get; }

    public override void Sample()
    {
        if (Host.Take() is not { } reading)
        {
            return;
        }

        string[] entries = Record(reading);
        for (int i = 0; i < entries.Length; i++)
        {
            _memory.Enqueue((entries[i], i == entries.Length - 1));
        }

        while (_memory.Count > (reading.Fault == FaultKind.Overflow ? 0 : capacity))
        {
            _memory.Dequeue();
            _overflowed = true;
        }
    }

    /// <summary>What one trigger puts in memory.</summary>
    protected abstract string[] Record(Reading reading);

    protected override void Reset()
    {
        base.Reset();
        _memory.Clear();
        _overflowed = false;
    }

    protected override bool Execute(string header, string argument)
    {
        IsRemote = true;
        switch (header)
        {
            case "INIT" or "ABOR":
                IsSampling = header == "INIT";
                _overflowed &= !IsSampling;
                return true;
            case "STAT:QUES:COND?" or "STAT:QUES:EVEN?" or "DATA:POIN?":
                Reply($"+{(header == "DATA:POIN?" ? _memory.Count : _overflowed ? 1 << overflowBit : 0)}");
                return true;
            case "R?":
                Drain(argument.Length == 0 ? int.MaxValue : (int)(Argument(argument, 1, 2e6) ?? 0));
                return true;
            case "READ?":
                if (Measure() is { } reading)
                {
                    Reply(string.Join(',', Record(reading)), readings: 1);
                }

                return true;
            default:
                return header is "TRIG:SOUR" or "TRIG:COUN" or "SAMP:COUN";
        }
    }

    private void Drain(int most)
    {
        (string Text, bool EndsSweep)[] entries = [.. Enumerable.Range(0, Math.Min(most, _memory.Count)).Select(_ => _memory.Dequeue())];
        string payload = string.Join(',', entries.Select(entry => entry.Text));
        string length = payload.Length.ToString(CultureInfo.InvariantCulture);
        Reply($"#{length.Length}{length}{payload}", entries.Count(entry => entry.EndsSweep));
    }
}
