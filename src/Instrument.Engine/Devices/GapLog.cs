using Instrument.Core.Stands;
using Instrument.Engine.Events;
using Instrument.Engine.Timing;

namespace Instrument.Engine.Devices;

/// <summary>
/// Tells a device's gaps to the journal: the first at once, and those close behind it as one sum, so that a bad cable cannot flood it.
/// </summary>
internal sealed class GapLog(string device, Journal journal, StandTime time)
{
    private const double QuietSeconds = 5;

    private readonly SortedSet<string> _reasons = new(StringComparer.Ordinal);
    private (long Readings, int Gaps) _untold;
    private double _lastTold = double.NegativeInfinity;

    public void Add(long readings, string reason)
    {
        _untold = (_untold.Readings + readings, _untold.Gaps + 1);
        _reasons.Add(reason);
    }

    public void Tell(bool now = false)
    {
        if (_untold.Gaps == 0 || (!now && time.Now - _lastTold < QuietSeconds))
        {
            return;
        }

        string readings = _untold.Readings == 1 ? "1 reading was" : $"{_untold.Readings} readings were";
        string gaps = _untold.Gaps > 1 ? $" in {_untold.Gaps} gaps" : "";
        journal.Add(EventKind.Gap, $"{readings} lost{gaps}: {string.Join("; ", _reasons)}.", device: device, count: _untold.Readings);
        (_untold, _lastTold) = (default, time.Now);
        _reasons.Clear();
    }
}
