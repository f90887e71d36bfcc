using Instrument.Core.Readings;
using Instrument.Core.Time;
using Parquet;
using Parquet.Schema;

namespace Instrument.Files.Export;

/// <summary>
/// Rows as Parquet: a UTC timestamp in microseconds, then a nullable double for each channel, with its unit in the file's metadata.
/// </summary>
public static class ParquetExport
{
    private const int ValuesAGroup = 1 << 20;

    public static string UnitKey(string channel) => $"unit:{channel}";

    public static async Task Write(IReadingRows rows, Stream output, Action<double>? progress, CancellationToken cancel)
    {
        string timeName = rows.Channels.Contains("time") ? "time (UTC)" : "time";
        DateTimeDataField time = new(timeName, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Micros, isNullable: false);
        DataField[] channels = [.. rows.Channels.Select(name => new DataField<double?>(name))];
        DataField[] labels = [.. rows.LabelNames.Select(name => new DataField<string?>(name))];
        await using ParquetWriter writer =
            await ParquetWriter.CreateAsync(new ParquetSchema([time, .. channels, .. labels]), output, cancellationToken: cancel);
        writer.CustomMetadata = rows.Channels.Zip(rows.Units)
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => UnitKey(pair.First), pair => pair.Second!);

        DateTime[] times = new DateTime[Math.Max(1024, ValuesAGroup / (channels.Length + 1))];
        double?[][] columns = [.. channels.Select(_ => new double?[times.Length])];
        string?[][] texts = [.. labels.Select(_ => new string?[times.Length])];
        for (int count; (count = Fill(rows, times, columns, texts)) > 0;)
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(time, new ReadOnlyMemory<DateTime>(times, 0, count), cancellationToken: cancel);
            foreach ((DataField field, double?[] column) in channels.Zip(columns))
            {
                await group.WriteAsync<double>(field, new ReadOnlyMemory<double?>(column, 0, count), cancellationToken: cancel);
            }

            foreach ((DataField field, string?[] column) in labels.Zip(texts))
            {
                await group.WriteAsync(field, column[..count]);
            }

            cancel.ThrowIfCancellationRequested();
            progress?.Invoke(rows.Progress);
        }
    }

    private static int Fill(IReadingRows rows, DateTime[] times, double?[][] columns, string?[][] texts)
    {
        int count = 0;
        for (; count < times.Length && rows.MoveNext(); count++)
        {
            times[count] = UnixTime.ToTime(rows.Time).UtcDateTime;
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column][count] = double.IsFinite(rows.Values[column]) ? rows.Values[column] : null;
            }

            for (int label = 0; label < texts.Length; label++)
            {
                texts[label][count] = rows.Label(label);
            }
        }

        return count;
    }
}
