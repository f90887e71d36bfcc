using Instrument.Core;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Lines;
using Instrument.Files.Time;

namespace Instrument.Files.Rows;

/// <summary>The channels that the rows of one label fill.</summary>
internal sealed record LabelledTrack(ChannelCells[] Channels, Track Track);

/// <summary>Gives each label of a stacked file its own channels, when its first row comes.</summary>
internal sealed class StackedChannels(TableLayout layout, RowLabels labels, TableBuilder table, FileSource source)
{
    private readonly Dictionary<string, LabelledTrack?> _tracks = [];
    private readonly List<string> _names = [];

    private int Count => _tracks.Count;

    /// <summary>The track of the line last split, or null if <c>--column</c> leaves its label out.</summary>
    public LabelledTrack? Of(ReadOnlySpan<byte> line, CellSplitter splitter, long number)
    {
        string label = splitter.Text(line, labels.Indices[0]);
        for (int i = 1; i < labels.Indices.Length; i++)
        {
            label += " " + splitter.Text(line, labels.Indices[i]);
        }

        if (!_tracks.TryGetValue(label, out LabelledTrack? track))
        {
            _tracks[label] = track = Count < FileLimits.Labels && _names.Count < FileLimits.Columns
                ? Open(label)
                : throw source.Error(
                    number, $"the rows have more than {Count} labels, the limit. If they do not name channels, add --label-column none.");
        }

        return track;
    }

    public List<FileChannel> Finish(RowClock? clock)
    {
        if (labels.Wanted.Find(name => !_tracks.ContainsKey(name) && !_names.Contains(name)) is { } absent)
        {
            throw source.Error(
                $"--column: there is no column or label {FileSource.Quote(absent)}. "
                + $"{Spelling.Hint(absent, _names.Concat(layout.Channels.Select(column => column.Name)))}");
        }

        List<FileColumn> opened =
            [.. _tracks.Values.OfType<LabelledTrack>().SelectMany(track => track.Channels).Select(cells => cells.Column)];
        if (Count > 1)
        {
            string columns = string.Join(" and ", labels.Indices.Select(index => FileSource.Quote(layout.Columns[index].Name)));
            source.Remarks.Add(
                $"The rows were read as {Count} channels that take turns, by their label in {columns}. If they are one, "
                + "add --label-column none.");
        }
        else if (labels.Wanted.Count == 0)
        {
            opened.ForEach(column => column.Name = layout.Columns[column.Index].Name);
        }

        List<FileChannel> channels =
            opened.Count > 0 ? table.Finish(clock) : throw source.Error("none of its rows can be read. Check --label-column.");
        foreach (FileColumn column in
            layout.Channels.Where(column => !opened.Exists(own => own.Index == column.Index && own.Role == ColumnRole.Channel)))
        {
            column.Role = column.Kind == CellKind.Empty ? ColumnRole.Empty : ColumnRole.NotChosen;
        }

        return [.. channels.OrderBy(channel => labels.Wanted.IndexOf(channel.Name))];
    }

    private LabelledTrack? Open(string label)
    {
        List<SampleRow> rows = [.. labels.Rows[label]];
        bool isAlone = layout.Channels.Count(column => column.Kind != CellKind.Empty) == 1;
        (string name, string? unit) = Header.SplitUnit(FileSource.Printable(label));
        List<FileColumn> columns = layout.Channels.ConvertAll(column => column.For(
            name.Length == 0 ? column.Name : isAlone && column.Kind != CellKind.Empty ? name : $"{name}.{column.Name}",
            isAlone ? unit : null,
            rows));
        foreach (FileColumn column in columns)
        {
            column.Name = _names.Contains(column.Name) ? $"{column.Name} ({_names.Count + 1})" : column.Name;
            column.Label = FileSource.Printable(label);
            _names.Add(column.Name);
        }

        ChannelCells[] channels = [.. columns
            .Where(column => labels.Wanted.Count == 0 || labels.Wanted.Contains(label) || labels.Wanted.Contains(column.Name))
            .Select(column => new ChannelCells(column, rows, layout.Style, source))];
        return channels.Length == 0 ? null : new LabelledTrack(channels, table.Open(channels));
    }
}
