using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using Instrument.Core;
using Instrument.Core.Text;
using Instrument.Files.Formats;
using Instrument.Files.Formats.Tdms;
using Instrument.Files.Lines;

namespace Instrument.Files.Opening;

/// <summary>
/// The one reader of users' measurement files. The format is found from the content, never the name. Every format
/// that is not text is turned into lines of text, so that one set of rules finds columns, units and time in all of them.
/// </summary>
public static class MeasurementFile
{
    /// <summary>Reads a file, or standard input for <c>-</c>. Progress runs from 0 to 1, where the length is known.</summary>
    public static MeasurementTable Read(string path, ReadOptions options, IProgress<double>? progress = null)
    {
        string name = path == "-" ? "standard input" : path;
        try
        {
            using Stream stream = Open(path);
            long length = stream.CanSeek ? stream.Length : 0;
            Action? advanced = progress is null || length == 0 ? null : () =>
                progress.Report(Math.Min(1, (double)stream.Position / length));
            MeasurementTable table = Read(new HeadStream(stream), new FileSource(name, options) { Length = length, Advanced = advanced });
            progress?.Report(1);
            return table;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            string problem = error is InvalidDataException or EndOfStreamException ? "is damaged or cut short" : "cannot be read";
            throw new InputException($"{name}: {problem}. {error.Message}", error);
        }
    }

    private static Stream Open(string path)
    {
        if (path == "-")
        {
            return Console.OpenStandardInput();
        }

        // A logger may still be writing to the file.
        return File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)
            : throw new InputException(Directory.Exists(path) ? $"{path}: is a folder. Name a file in it." : $"{path}: no such file.");
    }

    private static MeasurementTable Read(HeadStream stream, FileSource source) =>
        stream.Head is [0x1F, 0x8B, ..] ? ReadPacked(stream, source) : ReadUnpacked(stream, source);

    private static MeasurementTable ReadPacked(HeadStream stream, FileSource source)
    {
        // Without this switch a file that is cut short just ends early.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        using GZipStream unpacked = new(stream, CompressionMode.Decompress);
        MeasurementTable table = ReadUnpacked(new HeadStream(unpacked, FileLimits.UnpackedBytes), source with { Length = 0 });
        return table with { Notes = table.Notes with { Format = $"{table.Notes.Format}, gzip" } };
    }

    private static MeasurementTable ReadUnpacked(HeadStream stream, FileSource source) =>
        (source.Options.Format == FileFormat.Auto ? Detect(stream.Head) : source.Options.Format) switch
        {
            FileFormat.Excel => ExcelFile.Read(stream.Seekable(), source),
            FileFormat.Parquet => ParquetFile.Read(stream.Seekable(), source),
            FileFormat.Wav => WavFile.Read(stream, source),
            FileFormat.Tdms => TdmsFile.Read(stream.Seekable(), source),
            _ => ReadText(stream, source),
        };

    private static FileFormat Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Excel,
        _ when head.StartsWith("PAR1"u8) && head.Length > 4 && head[4] == 0x15 => FileFormat.Parquet,
        _ when head.Length > 12 && head[8..].StartsWith("WAVE"u8) && (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8)) =>
            FileFormat.Wav,
        _ when head.StartsWith("TDSm"u8) && head.Length > 7 && head[7] == 0 => FileFormat.Tdms,
        _ => FileFormat.Text,
    };

    private static MeasurementTable ReadText(HeadStream stream, FileSource source)
    {
        Encoding? encoding = source.Options.Encoding is { } named ? TextDecoding.Named(named) : TextDecoding.DetectWide(stream.Head);
        if (encoding is null && IsBinary(stream.Head))
        {
            throw source.Error(stream.Head.StartsWith("TDSh"u8)
                ? "is the index of a TDMS file, and holds no readings. Name the .tdms file beside it."
                : "is not text, a workbook, WAV, Parquet, TDMS or gzip. Export it from its program as CSV.");
        }

        HeadStream text = encoding is null ? stream : new HeadStream(Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8));
        LineReader lines = new(text, source);
        bool isJson = source.Options.Format == FileFormat.JsonLines
            || (source.Options.Format == FileFormat.Auto && CellSplitter.Trim(text.Head).TrimStart("[ \r\n"u8).StartsWith("{"u8));
        MeasurementTable table =
            source.Options.Format != FileFormat.Text && JsonFile.Begins(text.Head, text.HeadIsAll) ? JsonFile.Read(text, source)
            : isJson ? JsonLinesFile.Read(lines, source)
            : TextTable.Read(lines, source);

        // The head may end inside a character.
        ReadOnlySpan<byte> whole = stream.Head[..(stream.Head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)];
        string found = encoding?.WebName ?? (Utf8.IsValid(whole) ? "utf-8" : $"{TextDecoding.FallbackName} (assumed)");
        return table with { Notes = table.Notes with { Encoding = found } };
    }

    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte value in head)
        {
            controls += value is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        return controls > 4 + (head.Length / 32) || (head.Length > 0 && !head.ContainsAnyExcept((byte)0));
    }
}
