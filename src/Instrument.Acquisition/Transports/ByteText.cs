using System.Globalization;
using System.Text;

namespace Instrument.Acquisition.Transports;

/// <summary>A device's bytes as text that is safe in a log or a message.</summary>
internal static class ByteText
{
    /// <summary>Text with its control characters escaped, or hexadecimal bytes if it is mostly not text.</summary>
    public static string Show(ReadOnlySpan<byte> bytes)
    {
        StringBuilder text = new();
        int binary = 0;
        foreach (byte value in bytes)
        {
            bool isText = value is (>= 0x20 and < 0x7F) or (byte)'\r' or (byte)'\n' or (byte)'\t';
            binary += isText ? 0 : 1;
            text.Append(value switch
            {
                (byte)'\r' => @"\r",
                (byte)'\n' => @"\n",
                (byte)'\t' => @"\t",
                (byte)'\\' => @"\\",
                _ => isText ? ((char)value).ToString() : @"\x" + value.ToString("X2", CultureInfo.InvariantCulture),
            });
        }

        return binary > 2 && binary * 4 > bytes.Length ? BitConverter.ToString(bytes.ToArray()).Replace('-', ' ') : text.ToString();
    }

    /// <summary>The beginning of what a device sent.</summary>
    public static string Excerpt(ReadOnlySpan<byte> bytes) => bytes.Length > 60 ? Show(bytes[..60]) + "..." : Show(bytes);
}
