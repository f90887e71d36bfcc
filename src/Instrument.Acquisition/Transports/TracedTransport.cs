using System.Globalization;
using System.Text;
using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>Logs every byte that passes through a transport.</summary>
internal sealed class TracedTransport(ITransport inner, string port, ILogger log) : ITransport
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

    /// <summary>The beginning of what a device sent, safe to put in a message.</summary>
    public static string Excerpt(ReadOnlySpan<byte> bytes) => bytes.Length > 60 ? Show(bytes[..60]) + "..." : Show(bytes);

    public int Read(Span<byte> buffer, double seconds)
    {
        int count = inner.Read(buffer, seconds);
        if (count > 0)
        {
            log.Information("{Port:l} < {Bytes:l}", port, Show(buffer[..count]));
        }

        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        log.Information("{Port:l} > {Bytes:l}", port, Show(bytes));
        inner.Write(bytes);
    }

    public void Dispose() => inner.Dispose();
}
