using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>
/// Where the table stands in the sample under one separator. The shape of row that looks most like data sets what each
/// column holds, and the table begins at the first row that fits it.
/// </summary>
internal sealed class DataBlock
{
    private const int LongestFalseStart = 5;
    private const int RowsOfALog = 10;

    private readonly List<SampleRow> _content = [];
    private readonly int _fewestCells;

    public DataBlock(Sample sample, char separator, bool firstLineIsHeader, bool isGiven = false)
    {
        _fewestCells = isGiven || separator == ReadOptions.NoSeparator ? 1 : 2;
        Separator = separator;
        Start = sample.Lines.Count;
        CellSplitter splitter = new((byte)separator);
        for (int i = 0; i < sample.Lines.Count; i++)
        {
            if (sample.Lines[i].HasContent && !(firstLineIsHeader && i == Header.FirstFilled(sample)))
            {
                _content.Add(new SampleRow(sample.Lines[i], i, splitter));
            }
        }

        DropSecondTable(sample);
        List<SampleRow> typical = TypicalRows(out double score);
        if (typical.Count == 0 || (Likeness(typical[0]) < 0.45 && 2 * typical.Count < _content.Count))
        {
            return;
        }

        Score = score;
        Kinds = KindsOf(typical);
        Rows = _content.FindAll(Fits);
        DropFalseStart();
        Start = Rows.Count > 0 ? Rows[0].Index : Start;

        // Between the names and the first sound row may stand one whose first cell is spoiled.
        int first = Rows.Count > 0 ? _content.IndexOf(Rows[0]) : 0;
        if (first >= 2 && IsNames(_content[first - 2])
            && new UsualValues(this) is var usual && (usual.IsSpoiledRow(_content[first - 1]) || usual.IsWordyReading(_content[first - 1])))
        {
            Start = _content[first - 1].Index;
        }
    }

    public char Separator { get; }

    public double Score { get; }

    /// <summary>Number, Stamp, Text or Empty for each column.</summary>
    public CellKind[] Kinds { get; } = [];

    /// <summary>The rows of the sample that fit the table.</summary>
    public List<SampleRow> Rows { get; } = [];

    /// <summary>The index in the sample of the first row of data.</summary>
    public int Start { get; private set; }

    /// <summary>Columns up to the last one that holds numbers or times.</summary>
    public int FilledWidth => Array.FindLastIndex(Kinds, kind => kind is CellKind.Number or CellKind.Stamp) + 1;

    /// <summary>Columns at the left in which some oscilloscopes list their settings beside the first rows.</summary>
    public int Margin => Array.FindIndex(Kinds, kind => kind != CellKind.Empty) is >= 2 and var first ? first : 0;

    /// <summary>Gives up the first row, which has turned out to be the header.</summary>
    public void DropFirstRow()
    {
        Rows.RemoveAt(0);
        Start = Rows[0].Index;
    }

    private double Likeness(SampleRow row)
    {
        if (row.Values == 0 || row.Cells.Length < _fewestCells)
        {
            return 0;
        }

        double purity = (double)(row.Values + row.Stamps) / (row.Values + row.Stamps + row.Words);
        bool isSetting = row.Cells[0].Kind == CellKind.Text;
        return purity * (row.Stamps > 0 ? 2 : 1) * (isSetting ? 0.1 : 1) * (row.HasUncutText ? 0.1 : 1);
    }

    // Rows with time stamps that end at an empty line are the log. A narrower table after them, however long, is an appendix.
    private void DropSecondTable(Sample sample)
    {
        for (int end = RowsOfALog; end < _content.Count; end++)
        {
            SampleRow last = _content[end - 1];
            if (last is { Stamps: > 0, Values: > 0 } && CellSplitter.IsBlank(sample.Lines[last.Index + 1].Bytes)
                && _content[(end - RowsOfALog)..end].TrueForAll(row => row.Shape == last.Shape)
                && _content[end..].TrueForAll(row => row.Values == 0 || row.Cells.Length < last.Cells.Length))
            {
                _content.RemoveRange(end, _content.Count - end);
            }
        }
    }

    private List<SampleRow> TypicalRows(out double best)
    {
        Dictionary<string, double> scores = [];
        string? typical = null;
        best = 0;
        for (int i = 0; i < _content.Count; i++)
        {
            // Settings come before readings, so later rows weigh more.
            SampleRow row = _content[i];
            double score = scores[row.Shape] = scores.GetValueOrDefault(row.Shape) + (Likeness(row) * (0.5 + ((double)i / _content.Count)));
            if (score > best)
            {
                (best, typical) = (score, row.Shape);
            }
        }

        return _content.FindAll(row => row.Shape == typical && row.Values + row.Stamps > 0);
    }

    private static CellKind[] KindsOf(List<SampleRow> typical)
    {
        CellKind[] kinds = new CellKind[typical[0].Cells.Length];
        foreach (SampleRow row in typical)
        {
            for (int i = 0; i < kinds.Length; i++)
            {
                kinds[i] = row.Cells[i].IsValue ? CellKind.Number : row.Cells[i].Kind == CellKind.Empty ? kinds[i] : row.Cells[i].Kind;
            }
        }

        return kinds;
    }

    private bool Fits(SampleRow row)
    {
        int margin = Margin;
        int matches = 0;
        int misfits = 0;
        for (int i = margin; i < row.Cells.Length; i++)
        {
            Cell cell = row.Cells[i];
            CellKind expected = i < Kinds.Length ? Kinds[i] : CellKind.Empty;
            if ((expected == CellKind.Number && cell.IsValue) || (expected == CellKind.Stamp && cell.Kind == CellKind.Stamp))
            {
                matches++;
            }
            else if (expected == CellKind.Stamp
                || (i == margin && expected != CellKind.Text && cell.Kind is CellKind.Text or CellKind.Stamp))
            {
                return false;
            }
            else if (expected == CellKind.Number && cell.Kind != CellKind.Empty)
            {
                misfits++;
            }
        }

        bool cutAlike = Separator == ' ' ? row.Cells.Length == Kinds.Length : row.Cells.Length >= Math.Min(2, FilledWidth);
        return cutAlike && row.Values + row.Stamps > 0 && matches > 0 && matches >= misfits;
    }

    // A few rows of settings can have the shape of the data. A new line of names after them gives them away.
    private void DropFalseStart()
    {
        for (int count = Math.Min(Kinds.Length == 1 ? 1 : LongestFalseStart, (Rows.Count - 1) / 2); count > 0; count--)
        {
            int after = Rows[count - 1].Index;
            int before = Rows[count].Index;
            SampleRow? names = _content.FindLast(row => row.Index > after && row.Index < before && IsNames(row));
            if (names is not null && !_content.Exists(row => row.Index < after && row.Line.Text == names.Line.Text))
            {
                Rows.RemoveRange(0, count);
                return;
            }
        }
    }

    private bool IsNames(SampleRow row) =>
        row.Values == 0
            && row.Words >= Kinds.Count(kind => kind == CellKind.Number)
            && row.Line.Text.Length > 0
            && char.IsLetter(row.Line.Text.TrimStart('"').FirstOrDefault());
}
