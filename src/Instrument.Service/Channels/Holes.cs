namespace Instrument.Service.Channels;

/// <summary>The slots of a record that hold no valid reading. To the analysis they are all alike.</summary>
/// <param name="Missing">Those that were lost, or that the device marked invalid.</param>
/// <param name="Overloads">Those that were out of range.</param>
internal readonly record struct Holes(long Missing, long Overloads)
{
    /// <summary>Makes slots fit for analysis, in place: an overload becomes a hole, and holes before the first reading are no part of the record.</summary>
    public static Span<double> Prepare(Span<double> slots, out Holes holes)
    {
        int first = 0;
        while (first < slots.Length && double.IsNaN(slots[first]))
        {
            first++;
        }

        holes = default(Holes).Clear(slots[first..]);
        return slots[first..];
    }

    /// <summary>These holes and those among some more slots, where each overload is turned into NaN.</summary>
    public Holes Clear(Span<double> slots)
    {
        (long missing, long overloads) = this;
        foreach (ref double slot in slots)
        {
            if (!double.IsFinite(slot))
            {
                (missing, overloads) = double.IsNaN(slot) ? (missing + 1, overloads) : (missing, overloads + 1);
                slot = double.NaN;
            }
        }

        return new(missing, overloads);
    }
}
