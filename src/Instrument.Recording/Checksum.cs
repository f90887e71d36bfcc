using System.IO.Hashing;
using System.Text;
using static System.FormattableString;

namespace Instrument.Recording;

/// <summary>CRC-32 as zlib has it, so that a script can check it too.</summary>
internal static class Checksum
{
    public const string Blocks = "blocks";
    public const string Settings = "settings";

    public static long Of(ReadOnlySpan<byte> bytes) => Crc32.HashToUInt32(bytes);

    public static long Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    /// <summary>Of a checkpoint's every column, as they are stored.</summary>
    public static long Of(long series, long time, long sequenceId, long slot, long slotTime, double? interval, byte[] state) =>
        Of(Invariant($"{series} {time} {sequenceId} {slot} {slotTime} {interval:R} {Of(state)}"));
}
