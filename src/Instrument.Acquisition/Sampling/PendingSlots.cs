using System.Runtime.InteropServices;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Sampling;

/// <summary>
/// The readings and losses since the last flush, in order. They wait so that a whole burst can be placed in time at once.
/// </summary>
internal sealed class PendingSlots
{
    private const int MaxValues = 1 << 16;

    private readonly List<Stretch> _stretches = [];
    private double[] _values = [];
    private int _length;

    public Span<Stretch> Stretches => CollectionsMarshal.AsSpan(_stretches);

    /// <summary>One scan after another.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, _length);

    public int Readings { get; private set; }

    public bool IsFull => _length >= MaxValues || _stretches.Count >= MaxValues / 16;

    /// <summary>How many of the stretches come before the losses at the end.</summary>
    public int CountToLastReading => _stretches.FindLastIndex(stretch => stretch.Kind == StretchKind.Readings) + 1;

    public void Add(ReadOnlySpan<double> scan)
    {
        if (_length + scan.Length > _values.Length)
        {
            Array.Resize(ref _values, Math.Min(2 * (_length + scan.Length), MaxValues + scan.Length));
        }

        scan.CopyTo(_values.AsSpan(_length));
        _length += scan.Length;
        Readings++;
        Add(new Stretch(StretchKind.Readings, 1, default));
    }

    /// <summary>A stretch of the same kind and cause as the last one lengthens it.</summary>
    public void Add(Stretch next)
    {
        if (Stretches is [.., var last] && last.Kind == next.Kind && last.Cause == next.Cause)
        {
            Stretches[^1] = last with { Slots = last.Slots + next.Slots };
            return;
        }

        _stretches.Add(next);
    }

    public long SlotsToLastReading()
    {
        long slots = 0;
        foreach (Stretch stretch in Stretches[..CountToLastReading])
        {
            slots += stretch.Slots;
        }

        return slots;
    }

    /// <summary>The longest of the first stretches that has this kind, or -1.</summary>
    public int Longest(StretchKind kind, int count)
    {
        int longest = -1;
        for (int i = 0; i < count; i++)
        {
            if (_stretches[i].Kind == kind && (longest < 0 || _stretches[i].Slots > _stretches[longest].Slots))
            {
                longest = i;
            }
        }

        return longest;
    }

    /// <summary>Removes the first stretches, among which must be all readings.</summary>
    public void Remove(int count)
    {
        _stretches.RemoveRange(0, count);
        _length = Readings = 0;
    }
}

/// <summary>Consecutive slots of one kind. Readings have no cause.</summary>
internal readonly record struct Stretch(StretchKind Kind, long Slots, GapCause Cause);

internal enum StretchKind
{
    Readings,

    /// <summary>Lost, and counted exactly.</summary>
    Counted,

    /// <summary>Lost, and counted by the unusable lines or frames, which the clock may overrule.</summary>
    Rubbish,

    /// <summary>Lost, and measured by the clock.</summary>
    Estimated,
}
