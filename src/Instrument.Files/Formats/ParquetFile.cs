using Instrument.Core;
using Instrument.Files.Export;
using Parquet;
using Parquet.Schema;

namespace Instrument.Files.Formats;

/// <summary>Flat Parquet files, such as the recording's export: columns of numbers and of times.</summary>
internal static class ParquetFile
{
    public static MeasurementTable Read(Stream stream, FileSource source)
    {
        try
        {
            ParquetReader file = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
            try
            {
                return ConvertedTable.Read(
                    "Parquet",
                    Lines(file, source),
                    source with { FirstLine = 0, Options = source.Options with { Header = true, Skip = 0 } });
            }
            finally
            {
                file.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{source.Name}: is not a Parquet file that can be read: it may be damaged or cut short. {error.Message}", error);
        }
    }

    private static IEnumerable<string> Lines(ParquetReader file, FileSource source)
    {
        DataField[] fields = [.. file.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0)];
        yield return ConvertedTable.Line(
            fields.Select(
                field => file.CustomMetadata.TryGetValue(ParquetExport.UnitKey(field.Name), out string? unit)
                    ? $"{field.Name} [{unit}]"
                    : field.Name));
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = file.OpenRowGroupReader(index);
            if ((double)group.RowCount * fields.Length > FileLimits.RowGroupValues)
            {
                throw source.Error(
                    $"a row group holds more than {FileLimits.RowGroupValues} values, the limit. Write the file with smaller row groups.");
            }

            Array?[] columns = Array.ConvertAll(fields, field => ReadColumn(group, field));
            for (int row = 0; row < group.RowCount; row++)
            {
                // In a file of one column an empty line would lose its slot.
                yield return ConvertedTable.Line(columns.Select(column => column?.GetValue(row) ?? (fields.Length == 1 ? "NaN" : null)));
            }
        }
    }

    private static Array? ReadColumn(ParquetRowGroupReader group, DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Double => ReadValues<double>(group, field),
        TypeCode.Single => ReadValues<float>(group, field),
        TypeCode.Decimal => ReadValues<decimal>(group, field),
        TypeCode.SByte => ReadValues<sbyte>(group, field),
        TypeCode.Byte => ReadValues<byte>(group, field),
        TypeCode.Int16 => ReadValues<short>(group, field),
        TypeCode.UInt16 => ReadValues<ushort>(group, field),
        TypeCode.Int32 => ReadValues<int>(group, field),
        TypeCode.UInt32 => ReadValues<uint>(group, field),
        TypeCode.Int64 => ReadValues<long>(group, field),
        TypeCode.UInt64 => ReadValues<ulong>(group, field),
        TypeCode.DateTime => ReadValues<DateTime>(group, field),
        _ => field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) ? ReadTexts(group, field) : null,
    };

    private static Array ReadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            T?[] optional = new T?[group.RowCount];
            Task.Run(async () => await group.ReadAsync<T>(field, optional.AsMemory())).GetAwaiter().GetResult();
            return optional;
        }

        T[] values = new T[group.RowCount];
        Task.Run(async () => await group.ReadAsync<T>(field, values.AsMemory())).GetAwaiter().GetResult();
        return values;
    }

    private static string?[] ReadTexts(ParquetRowGroupReader group, DataField field)
    {
        string?[] texts = new string?[group.RowCount];
        Task.Run(async () => await group.ReadAsync(field, texts.AsMemory())).GetAwaiter().GetResult();
        return texts;
    }
}
