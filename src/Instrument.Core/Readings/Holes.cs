namespace Instrument.Core.Readings;

/// <summary>The slots of a record that hold no valid reading. To the analysis they are all alike.</summary>
/// <param name="Missing">Those that were lost, or that the device marked invalid.</param>
/// <param name="Overloads">Those that were out of range.</param>
public readonly record struct Holes(long Missing, long Overloads)
{
    /// <summary>Makes slots fit for analysis, in place. Holes before the first reading are no part of the record.</summary>
    public static Memory<double> Prepare(Memory<double> slots, out Holes holes)
    {
        int first = slots.Span.IndexOfAnyExcept(double.NaN);
        Memory<double> record = first < 0 ? default : slots[first..];
        holes = default(Holes).Add(record.Span);
        return record;
    }

    /// <summary>These holes and those among some more slots, in which each overload is turned into NaN.</summary>
    public Holes Add(Span<double> slots)
    {
        (long missing, long overloads) = this;
        foreach (ref double slot in slots)
        {
            if (double.IsNaN(slot))
            {
                missing++;
            }
            else if (double.IsInfinity(slot))
            {
                overloads++;
                slot = double.NaN;
            }
        }

        return new(missing, overloads);
    }
}
