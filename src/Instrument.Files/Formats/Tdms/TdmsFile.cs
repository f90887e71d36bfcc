using System.Globalization;
using Instrument.Core;

namespace Instrument.Files.Formats.Tdms;

/// <summary>NI's TDMS files. The channels that share a group, an interval and a length are read as one table.</summary>
internal static class TdmsFile
{
    private const int BufferBytes = 4 << 20;

    public static MeasurementTable Read(Stream file, FileSource source)
    {
        try
        {
            // The descriptions are read a few bytes at a time.
            TdmsSegments segments = new(new BufferedStream(file, 4096));
            if (segments.ReadAll() is { } problem)
            {
                source.Remarks.Add($"The file {problem}. The readings before that were taken.");
            }

            return Join(Named(segments.Objects.Where(channel => channel.Extents.Count > 0), source), file, source);
        }
        catch (NotSupportedException variant)
        {
            throw source.Error(
                $"is a TDMS file with {variant.Message}, which this program does not read. Export it from its program as CSV.");
        }
    }

    private static List<(string Name, TdmsChannel Channel)> Named(IEnumerable<TdmsChannel> all, FileSource source)
    {
        ILookup<bool, TdmsChannel> byIsReal =
            all.ToLookup(channel =>
                !channel.Extents.Exists(extent => extent.Type is TdmsType.String or TdmsType.ComplexSingle or TdmsType.ComplexDouble));
        if (byIsReal[false].Any())
        {
            source.Remarks.Add($"Channels of text or of complex numbers were left out: {byIsReal[false].Count()}, the first "
                + $"{FileSource.Quote(byIsReal[false].First().Name)}.");
        }

        ILookup<string, TdmsChannel> byName = byIsReal[true].ToLookup(channel => channel.Name);
        return [.. byIsReal[true].Select(channel => (byName[channel.Name].Count() > 1
            ? $"{FileSource.Printable(channel.Group)}.{channel.Name}"
            : channel.Name, channel))];
    }

    private static MeasurementTable Join(List<(string Name, TdmsChannel Channel)> channels, Stream file, FileSource source)
    {
        string[] wanted = [.. source.Options.Columns.Select(column => Find(channels.ConvertAll(channel => channel.Name), column, source))];
        List<MeasurementTable> tables = [];
        foreach (var group in channels.GroupBy(entry => (entry.Channel.Group, entry.Channel.Interval, entry.Channel.Count)))
        {
            string[] chosen = [.. wanted.Intersect(group.Select(entry => entry.Name))];
            if (group.Any(entry => !entry.Channel.IsTime) && (wanted.Length == 0 || chosen.Length > 0))
            {
                tables.Add(ReadTable([.. group], chosen, file, source));
            }
        }

        if (tables.Count == 0)
        {
            throw source.Error("is a TDMS file that holds no readings.");
        }

        List<FileChannel> read = [.. tables.SelectMany(table => table.Channels).OrderBy(channel => Array.IndexOf(wanted, channel.Name))];
        Dictionary<string, ColumnNote> notes =
            tables.SelectMany(table => table.Notes.Columns).DistinctBy(note => note.Name).ToDictionary(note => note.Name);
        return new(read, tables[0].Notes with
        {
            Rows = tables.Max(table => table.Notes.Rows),
            Streamed = tables.Exists(table => table.Notes.Streamed),
            Columns = [.. channels.Select((entry, i) => (notes.GetValueOrDefault(entry.Name)
                ?? new(0, entry.Name, false, entry.Channel.IsTime ? "time" : "not chosen")) with { Number = i + 1 })],
            Remarks = source.Remarks,
        });
    }

    private static string Find(List<string> names, string wanted, FileSource source) =>
        names.Find(name => name == wanted) ?? names.Find(name => name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? names.ElementAtOrDefault(number - 1) : null)
        ?? throw source.Error(
            $"--column: there is no channel {FileSource.Quote(wanted)} among the {names.Count}. {Spelling.Hint(wanted, names)}");

    private static MeasurementTable ReadTable(
        List<(string Name, TdmsChannel Channel)> group, string[] chosen, Stream file, FileSource source)
    {
        TdmsChannel first = group[0].Channel;
        bool isWaveform = first.Interval is not null && !group.Exists(entry => entry.Channel.IsTime);
        ReadOptions options = source.Options with
        {
            Header = true,
            Skip = 0,
            Footer = false,
            Columns = chosen,
            AlsoColumns = [.. source.Options.AlsoColumns.Intersect(group.Select(entry => entry.Name))],
            LabelColumn = source.Options.LabelColumn ?? ReadOptions.NoLabelColumn,
            TimeColumn = source.Options.TimeColumn ?? (isWaveform ? ReadOptions.NoTimeColumn : null),
        };
        MeasurementTable table =
            ConvertedTable.Read("TDMS", Lines(group, file), source with { FirstLine = 0, Interval = first.Interval, Options = options });
        DateTime? start = options.From is null ? first.Start : null;
        return table with { Channels = [.. table.Channels.Select(channel => channel with { Start = channel.Start ?? start })] };
    }

    private static IEnumerable<string> Lines(List<(string Name, TdmsChannel Channel)> group, Stream file)
    {
        yield return ConvertedTable.Line(group.Select(entry => entry.Channel.Unit is [_, ..] unit ? $"{entry.Name} [{unit}]" : entry.Name));
        int blockBytes = Math.Min(BufferBytes / group.Count, 1 << 16);
        List<IEnumerator<object?>> columns = group.ConvertAll(entry => entry.Channel.Read(file, blockBytes).GetEnumerator());
        while (columns.TrueForAll(column => column.MoveNext()))
        {
            yield return ConvertedTable.Line(columns.Select(column => column.Current));
        }
    }
}
