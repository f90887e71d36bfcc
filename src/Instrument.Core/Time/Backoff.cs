namespace Instrument.Core.Time;

/// <summary>The pause before the next attempt: doubled after each failure, up to a cap that keeps a replug quick to notice.</summary>
public sealed class Backoff
{
    private const double Shortest = 0.1;
    private const double Longest = 5;

    private double _seconds = Shortest;

    public double Next()
    {
        double seconds = _seconds;
        _seconds = Math.Min(2 * seconds, Longest);
        return seconds;
    }

    public void Reset() => _seconds = Shortest;
}
