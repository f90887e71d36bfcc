using Instrument.Core.Units;
using Instrument.Files.Cells;

namespace Instrument.Files.Layout;

/// <summary>The columns that say which channel a row belongs to, in a file that stacks its channels in rows.</summary>
internal sealed class RowLabels
{
    private const int MostUnnamedCodes = 32;

    private RowLabels(List<FileColumn> labels, List<FileColumn> columns, DataBlock block, ReadOptions options)
    {
        Indices = [.. labels.Select(column => column.Index)];
        Rows = block.Rows.ToLookup(row => string.Join(' ', Indices.Select(row.Text)));
        Wanted = [.. options.Columns.Where(name => Rows.Contains(name) || ColumnRoles.TryFind(columns, name) is null)];
        foreach (FileColumn column in labels)
        {
            column.IsLabel = true;
            column.Role = column.Kind == CellKind.Text ? ColumnRole.Text : ColumnRole.Status;
        }

        // A clock or a counter shows best in the rows of one channel.
        List<SampleRow> commonest = [.. Rows.OrderByDescending(rows => rows.Count()).First()];
        columns.ForEach(column => column.TakeValues(commonest));
    }

    public int[] Indices { get; }

    /// <summary>The sample's rows by their label, which is the label columns' cells joined by spaces.</summary>
    public ILookup<string, SampleRow> Rows { get; }

    /// <summary>The names given with <c>--column</c> that are labels, not columns.</summary>
    public List<string> Wanted { get; }

    public static RowLabels? Find(List<FileColumn> columns, DataBlock block, FileSource source)
    {
        string? given = source.Options.LabelColumn;
        if (given == ReadOptions.NoLabelColumn || block.Rows.Count == 0)
        {
            return null;
        }

        List<FileColumn> labels = given is null
            ? Guess(columns, block)
            : [ColumnRoles.Find(columns, given, "the column of labels", source)];
        return labels.Count == 0 ? null : new RowLabels(labels, columns, block, source.Options);
    }

    private static List<FileColumn> Guess(List<FileColumn> columns, DataBlock block)
    {
        List<FileColumn> candidates = columns.FindAll(column => column.Index >= block.Margin && CouldLabel(column, columns));
        List<FileColumn> named = candidates.FindAll(column => ColumnNames.NamesLabels(column.Name, column.Kind == CellKind.Number));
        List<FileColumn> varying =
            named.FindAll(column => Cells(column, block).Distinct().Count() is > 1 and var count && 3 * count <= 2 * block.Rows.Count);
        if (varying.Count > 0)
        {
            return varying;
        }

        // Where one channel is listed after the other, the sample may show only the first.
        FileColumn? found = candidates.Find(column => ShowsChannels(column, columns, block))
            ?? named.Find(column => Cells(column, block).Distinct().Count() == 1);
        return found is null ? [] : [found];
    }

    private static string[] Cells(FileColumn column, DataBlock block) => [.. block.Rows.Select(row => row.Text(column.Index))];

    private static bool CouldLabel(FileColumn column, List<FileColumn> columns) => column.Kind == CellKind.Text
        || (column is { Kind: CellKind.Number, Role: ColumnRole.Channel, CellUnit: null }
            && (ColumnNames.SuggestsLabel(column.Name) || (column.Title.Length == 0 && column.Index < 3))
            && column.Values.TrueForAll(double.IsInteger)
            && columns.Exists(
                other =>
                    other != column && other is { Kind: CellKind.Number, Role: ColumnRole.Channel } && !ColumnNames.SuggestsTime(other.Name)
                && (other.Index > column.Index || !new Progression(other.Values).IsMonotonic)));

    private static bool ShowsChannels(FileColumn column, List<FileColumn> columns, DataBlock block)
    {
        string[] cells = Cells(column, block);
        string[] labels = [.. cells.Distinct()];
        bool isOneQuantity = Array.TrueForAll(labels, label => UnitTable.Split(label).Base == UnitTable.Split(labels[0]).Base);
        if (isOneQuantity || 3 * labels.Length > cells.Length || Array.Exists(labels, label => label.Length == 0))
        {
            return false;
        }

        bool LevelsDiffer() =>
            columns.Exists(
                other =>
                    other != column && other is { Kind: CellKind.Number, Role: ColumnRole.Channel } && Separates(column, other, block));

        // A status changes now and then, or at random. Channels come round in one order, or at least lie far apart.
        List<(string First, string Second)> changes = cells.Zip(cells.Skip(1)).Where(step => step.First != step.Second).ToList();
        int inOrder = changes.GroupBy(step => step.First).Sum(steps => steps.GroupBy(step => step.Second).Max(same => same.Count()));
        bool takeTurns = 5 * inOrder >= 4 * (cells.Length - 1);
        return column.Kind == CellKind.Number
            ? takeTurns && (column.Title.Length > 0 || (labels.Length <= MostUnnamedCodes && LevelsDiffer()))
            : takeTurns
                || (changes.Count >= 10 && 10 * changes.Count >= cells.Length && !ColumnNames.SuggestsStatus(column.Name) && LevelsDiffer());
    }

    // The labels account for 95 % of the variance.
    private static bool Separates(FileColumn label, FileColumn values, DataBlock block)
    {
        double Squares(IEnumerable<SampleRow> rows)
        {
            double[] numbers = [.. rows.Select(row => row[values.Index].Value)];
            double mean = numbers.Average();
            return numbers.Sum(number => (number - mean) * (number - mean));
        }

        List<SampleRow> filled = block.Rows.FindAll(row => row[values.Index] is { Kind: CellKind.Number, Value: > -9e37 and < 9e37 });
        return filled.Count > 0 && 20 * filled.GroupBy(row => row.Text(label.Index)).Sum(same => Squares(same)) < Squares(filled);
    }
}
