namespace Instrument.Acquisition.Sampling;

/// <summary>
/// Notices a device that gives each conversion several times: the readings then come in runs of nearly equal length.
/// A coarse but fresh signal repeats too, but its runs vary widely and are often of one.
/// </summary>
internal sealed class RepeatDetector
{
    private readonly long[] _runs = new long[12];
    private long _finished;
    private long _length;
    private int _last;

    public bool Repeats { get; private set; }

    public void Add(ReadOnlySpan<double> scan)
    {
        HashCode hash = default;
        hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(scan));
        int current = hash.ToHashCode();
        if (current != _last && _length > 0)
        {
            _runs[_finished++ % _runs.Length] = _length;
            _length = 0;
            Repeats = _runs.Min() >= 2 && _runs.Max() <= (2 * _runs.Min()) + 1;
        }

        _last = current;
        _length++;
    }
}
