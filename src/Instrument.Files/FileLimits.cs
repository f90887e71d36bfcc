namespace Instrument.Files;

/// <summary>Sizes far above real use, past which a file is refused.</summary>
internal static class FileLimits
{
    public const int LineBytes = 4 << 20;
    public const int Columns = 65_536;

    /// <summary>Different labels in a file that stacks its channels in rows.</summary>
    public const int Labels = 4096;

    /// <summary>One JSON document, which is parsed whole.</summary>
    public const int JsonBytes = 128 << 20;

    /// <summary>What a gzip file may unpack to.</summary>
    public const long UnpackedBytes = 16L << 30;

    /// <summary>What a workbook may unpack to, and the size of a workbook or Parquet file that comes through a pipe or gzip.</summary>
    public const long PackageBytes = 1L << 30;

    /// <summary>Values in one row group of a Parquet file, which is unpacked whole.</summary>
    public const long RowGroupValues = 200_000_000;
}
