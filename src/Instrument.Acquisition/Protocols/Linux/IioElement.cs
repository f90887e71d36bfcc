using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Acquisition.Protocols.Linux;

/// <summary>Where a number lies in a scan of an IIO buffer, and how it is stored. Its type is written as <c>le:s12/16>>4</c>.</summary>
internal sealed partial record IioElement(bool IsBigEndian, bool IsSigned, int Bits, int Size, int Shift)
{
    public int Offset { get; init; }

    /// <summary>Null for a type that is malformed, or repeats.</summary>
    public static IioElement? Parse(string type)
    {
        if (Form().Match(type) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        int[] numbers = [.. Enumerable.Range(3, 3).Select(group => int.Parse(parts[group].Value, CultureInfo.InvariantCulture))];
        return numbers[0] > 0 && numbers[0] + numbers[2] <= numbers[1]
            ? new IioElement(parts[1].Value == "be", parts[2].Value is "s" or "S", numbers[0], numbers[1] / 8, numbers[2])
            : null;
    }

    public long Read(ReadOnlySpan<byte> scan)
    {
        ulong stored = 0;
        for (int i = 0; i < Size; i++)
        {
            stored = (stored << 8) | scan[Offset + (IsBigEndian ? i : Size - 1 - i)];
        }

        ulong leftAligned = stored << (64 - Bits - Shift);
        return IsSigned ? (long)leftAligned >> (64 - Bits) : (long)(leftAligned >> (64 - Bits));
    }

    /// <summary>
    /// A converter sticks at its last code when overloaded. An unsigned one also gives 0 for 0 V, so that counts as a reading.
    /// </summary>
    public bool IsEndCode(long code) => IsSigned ? code == (1L << (Bits - 1)) - 1 || code == -1L << (Bits - 1) : code == (1L << Bits) - 1;

    [GeneratedRegex("^(be|le):([suSU])([0-9]{1,2})/(8|16|32|64)(?:X1)?>>([0-9]{1,2})$")]
    private static partial Regex Form();
}
