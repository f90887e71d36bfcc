using System.Buffers.Binary;

namespace Instrument.Files.Formats;

/// <summary>WAV files of integer or floating-point samples, as fractions of full scale.</summary>
internal static class WavFile
{
    private const int IntegerSamples = 1;
    private const int FloatSamples = 3;
    private const int Extensible = 0xFFFE;

    public static MeasurementTable Read(Stream stream, FileSource source)
    {
        stream.ReadExactly(new byte[12]);
        byte[] chunk = new byte[8];
        WavFormat? format = null;
        while (true)
        {
            stream.ReadExactly(chunk);
            long length = BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(4));
            if (chunk.AsSpan().StartsWith("data"u8) && format is not null)
            {
                // A recorder that writes to a pipe, or was stopped hard, leaves the length open.
                long bytes = length is 0 or >= 0x7FFF0000 ? long.MaxValue : length;
                ReadOptions options = source.Options with
                {
                    Header = true,
                    Skip = 0,
                    Footer = false,
                    LabelColumn = ReadOptions.NoLabelColumn,
                    TimeColumn = ReadOptions.NoTimeColumn,
                    HasMeterCodes = false,
                };
                return ConvertedTable.Read(
                    "WAV",
                    Lines(stream, format, bytes, source),
                    source with { FirstLine = 0, Interval = 1.0 / format.Rate, Options = options });
            }

            byte[] body = length <= 1 << 26
                ? new byte[length + (length & 1)]
                : throw source.Error("is a damaged WAV file: its samples cannot be found.");
            stream.ReadExactly(body);
            format = chunk.AsSpan().StartsWith("fmt "u8) ? ReadFormat(body, source) : format;
        }
    }

    private static WavFormat ReadFormat(byte[] body, FileSource source)
    {
        int Word(int at) => at + 2 <= body.Length ? BinaryPrimitives.ReadUInt16LittleEndian(body.AsSpan(at)) : 0;

        int coding = Word(0) == Extensible ? Word(24) : Word(0);
        int channels = Word(2);
        long rate = Word(4) + ((long)Word(6) << 16);
        int width = channels == 0 || Word(12) % channels != 0 ? 0 : Word(12) / channels;
        return rate > 0 && (coding, width) is (IntegerSamples, >= 1 and <= 4) or (FloatSamples, 4 or 8)
            ? new WavFormat(channels, rate, width, coding == FloatSamples)
            : throw source.Error("is a compressed or damaged WAV file. Save it as PCM of 8 to 32 bits, or as floating point.");
    }

    private static IEnumerable<string> Lines(Stream stream, WavFormat format, long bytes, FileSource source)
    {
        yield return ConvertedTable.Line(Enumerable.Range(1, format.Channels).Select(channel => $"ch{channel} [FS]"));
        int frame = format.Channels * format.Width;
        byte[] block = new byte[frame * (1 + (65536 / frame))];
        object?[] cells = new object?[format.Channels];
        for (long left = bytes; left > 0;)
        {
            int wanted = (int)Math.Min(block.Length, left);
            int count = stream.ReadAtLeast(block.AsSpan(0, wanted), wanted, throwOnEndOfStream: false);
            for (int at = 0; at + frame <= count; at += frame)
            {
                for (int channel = 0; channel < cells.Length; channel++)
                {
                    cells[channel] = Decode(block.AsSpan(at + (channel * format.Width), format.Width), format.IsFloat);
                }

                yield return ConvertedTable.Line(cells);
            }

            left = count < wanted ? 0 : left - count;
            if (count < wanted && bytes != long.MaxValue)
            {
                source.Remarks.Add("The file ends before the length that its header gives.");
            }
        }
    }

    private static double Decode(ReadOnlySpan<byte> bytes, bool isFloat) => bytes.Length switch
    {
        1 => (bytes[0] - 128) / 128.0,
        2 => BinaryPrimitives.ReadInt16LittleEndian(bytes) / 32768.0,
        3 => (bytes[0] + (256 * BinaryPrimitives.ReadInt16LittleEndian(bytes[1..]))) / 8388608.0,
        4 => isFloat ? BinaryPrimitives.ReadSingleLittleEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes) / 2147483648.0,
        _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
    };

    private sealed record WavFormat(int Channels, long Rate, int Width, bool IsFloat);
}
