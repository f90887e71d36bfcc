namespace Instrument.Engine.Views;

/// <summary>
/// The latest slots of a channel, NaN for a hole. One thread writes and never waits or allocates;
/// any number read, and a reader that was overtaken simply reads again.
/// </summary>
internal sealed class RingBuffer(int length)
{
    // Twice the length, so that the writer must get a whole window ahead to overtake a reader.
    private readonly double[] _slots = new double[2 * length];
    private long _claimed;
    private long _written;
    private int _overtaken;

    public int Length => length;

    /// <summary>How many slots have been written in all.</summary>
    public long Written => Volatile.Read(ref _written);

    /// <summary>How often a reader had to read again.</summary>
    public int Overtaken => Volatile.Read(ref _overtaken);

    public void Write(ReadOnlySpan<double> readings)
    {
        ReadOnlySpan<double> kept = readings[Math.Max(0, readings.Length - length)..];
        long end = Claim(readings.Length);
        Span<double> first = Parts(end - kept.Length, kept.Length, out Span<double> second);
        kept[..first.Length].CopyTo(first);
        kept[first.Length..].CopyTo(second);
        Volatile.Write(ref _written, end);
    }

    public void Skip(long holes)
    {
        int kept = (int)Math.Min(holes, length);
        long end = Claim(holes);
        Parts(end - kept, kept, out Span<double> second).Fill(double.NaN);
        second.Fill(double.NaN);
        Volatile.Write(ref _written, end);
    }

    /// <summary>Copies the latest slots, oldest first, but none before the slot <paramref name="from"/>.</summary>
    /// <param name="from">The first slot wanted, counted like <see cref="Written"/>.</param>
    /// <param name="end">The slot after the last one copied.</param>
    public double[] Latest(long from, out long end)
    {
        while (true)
        {
            end = Written;
            double[] copy = new double[Math.Clamp(end - from, 0, length)];
            Span<double> first = Parts(end - copy.Length, copy.Length, out Span<double> second);
            first.CopyTo(copy);
            second.CopyTo(copy.AsSpan(first.Length));
            Interlocked.MemoryBarrier();
            if (Volatile.Read(ref _claimed) - (end - copy.Length) <= _slots.Length)
            {
                return copy;
            }

            Interlocked.Increment(ref _overtaken);
        }
    }

    // The full fence lets a reader that saw any of the new values see the claim too.
    private long Claim(long count) => Interlocked.Add(ref _claimed, count);

    private Span<double> Parts(long start, int count, out Span<double> second)
    {
        int offset = (int)(start % _slots.Length);
        int first = Math.Min(count, _slots.Length - offset);
        second = _slots.AsSpan(0, count - first);
        return _slots.AsSpan(offset, first);
    }
}
