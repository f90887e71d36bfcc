namespace Instrument.Service.Stands;

/// <summary>Tells a device's gaps to the journal: the first at once, and those close behind it as one sum, so that a bad cable cannot flood it.</summary>
internal sealed class GapLog(string device, Journal journal, TimeProvider time)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(5);

    private readonly SortedSet<string> _reasons = [];
    private (long Readings, int Gaps) _untold;
    private long? _lastTold;

    public void Add(long readings, string reason)
    {
        _untold = (_untold.Readings + readings, _untold.Gaps + 1);
        _reasons.Add(reason);
    }

    public void Tell(bool now = false)
    {
        if (_untold.Gaps > 0 && (now || _lastTold is not { } last || time.GetElapsedTime(last) >= Quiet))
        {
            string what = $"{(_untold.Readings == 1 ? "1 reading was" : $"{_untold.Readings} readings were")} lost{(_untold.Gaps > 1 ? $" in {_untold.Gaps} gaps" : "")}";
            journal.Add("gap", $"{what}: {string.Join("; ", _reasons)}.", device: device, count: _untold.Readings);
            (_untold, _lastTold) = (default, time.GetTimestamp());
            _reasons.Clear();
        }
    }
}
