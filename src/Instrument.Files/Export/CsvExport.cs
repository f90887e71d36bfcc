using System.Buffers;
using System.Globalization;
using System.Text;
using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Files.Export;

/// <summary>Rows as UTF-8 CSV: the time in ISO 8601, then each reading in the fewest digits that give the same double back.</summary>
public static class CsvExport
{
    private const int BytesAWrite = 1 << 16;
    private const int LongestField = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static async Task Write(IReadingRows rows, Stream output, Action<double>? progress, CancellationToken cancel)
    {
        ArrayBufferWriter<byte> buffer = new(2 * BytesAWrite);
        Encoding.UTF8.GetBytes($"{string.Join(',', rows.Channels.Concat(rows.LabelNames).Select(Text).Prepend("time"))}\n", buffer);
        for (bool more = true; more; buffer.ResetWrittenCount())
        {
            while (buffer.WrittenCount < BytesAWrite && (more = rows.MoveNext()))
            {
                buffer.Advance(Format(rows, buffer.GetSpan(LongestField * (rows.Values.Length + 1))));
                for (int label = 0; label < rows.LabelNames.Count; label++)
                {
                    Encoding.UTF8.GetBytes($",{Text(rows.Label(label) ?? "")}", buffer);
                }

                buffer.Write("\n"u8);
            }

            await output.WriteAsync(buffer.WrittenMemory, cancel);
            progress?.Invoke(rows.Progress);
        }
    }

    /// <summary>A field of text. One that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static string Text(string text)
    {
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
        return !inert.AsSpan().ContainsAny(NeedQuotes) ? inert : $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static int Format(IReadingRows rows, Span<byte> line)
    {
        // The round-trip format has seven decimals; the last is always 0 and gives way to the Z.
        UnixTime.ToTime(rows.Time).UtcDateTime.TryFormat(line, out int length, "O", CultureInfo.InvariantCulture);
        line[--length - 1] = (byte)'Z';
        foreach (double value in rows.Values)
        {
            line[length++] = (byte)',';
            if (double.IsFinite(value) && value.TryFormat(line[length..], out int digits, default, CultureInfo.InvariantCulture))
            {
                length += digits;
            }
        }

        return length;
    }
}
