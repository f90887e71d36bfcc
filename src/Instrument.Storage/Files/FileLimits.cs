namespace Instrument.Storage.Files;

/// <summary>Sizes far above real use, past which a file is refused.</summary>
internal static class FileLimits
{
    public const int LineBytes = 4 << 20;
    public const int Columns = 65_536;

    /// <summary>What a gzip file may unpack to.</summary>
    public const long UnpackedBytes = 16L << 30;

    /// <summary>What a workbook may unpack to, and the size of a workbook or Parquet file that comes through a pipe or gzip.</summary>
    public const long PackageBytes = 1L << 30;

    /// <summary>Values in one row group of a Parquet file, which is unpacked whole.</summary>
    public const long RowGroupValues = 200_000_000;
}
