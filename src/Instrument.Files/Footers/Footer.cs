using System.Runtime.CompilerServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Lines;
using Instrument.Files.Rows;

namespace Instrument.Files.Footers;

/// <summary>
/// Keeps a spreadsheet's mean and standard deviation, which have no label to show what they are, out of the readings.
/// The few lines after an empty row are held back until more follow or the file ends.
/// </summary>
internal sealed class Footer(RowReader rows, TableLayout layout, FileSource source)
{
    private const int MostLines = 4096;

    // Rows directly under the readings are left out, or else only remarked on, below these chances that readings would agree so well.
    private const double BeyondChance = 1e-4;
    private const double Suspicious = 2e-3;

    private readonly Queue<SampleLine> _held = new();
    private readonly CellSplitter _splitter = new((byte)layout.Block.Separator);
    private readonly bool _isPossible = source.Options.Footer != false && layout.Labels is null
        && layout.Axis is null or { Parts: null, Column.Kind: CellKind.Number };

    private int _filled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(ReadOnlySpan<byte> line, long number, bool terminated)
    {
        if (_held.Count == 0 && !(_isPossible && CellSplitter.IsBlank(line) && !layout.IsDoubleSpaced))
        {
            rows.Read(line, number, terminated);
        }
        else
        {
            Hold(new SampleLine(line.ToArray(), number, terminated));
        }
    }

    public void ReadNumbers(LineReader lines)
    {
        if (_held.Count == 0)
        {
            rows.ReadNumbers(lines);
        }
    }

    public void Finish()
    {
        JudgeHeldLines();
        bool foundOne = rows.Skipped.Count(SkippedRows.Summary) > 0;
        if (_isPossible && rows.Table.Whole is { } track && SummaryRows.Find(track.Stores) is { } summary)
        {
            string found = $"The rows from line {rows.LineFromEnd(summary.Count)} agree with the {summary.Names} of those above";
            if (summary.Chance < BeyondChance || (source.Options.Footer == true && !foundOne))
            {
                source.Remarks.Add($"{found}, and were taken as a summary. If they are readings, add --footer no.");
                rows.Skipped.Add(SkippedRows.Summary, rows.LineFromEnd(summary.Count), summary.Count);
                rows.Table.DropLast(summary.Count);
            }
            else if (summary.Chance < Suspicious)
            {
                source.Remarks.Add($"{found}, perhaps by chance, and were kept. If they are a summary, add --footer yes.");
            }
        }
    }

    private void JudgeHeldLines()
    {
        while (_held.Count > 0)
        {
            List<SampleRow> group =
                [.. _held.TakeWhile(line => !CellSplitter.IsBlank(line.Bytes)).Select(line => new SampleRow(line, 0, _splitter))];
            List<SampleRow> unlabelled = group.FindAll(row => !row.Line.IsComment && row.Values > 0 && row.Words == 0);
            bool isSummary = unlabelled.Count > 0 && (source.Options.Footer == true || IsSummary(unlabelled));
            if (isSummary)
            {
                source.Remarks.Add(
                    $"The rows from line {unlabelled[0].Line.Number}, after an empty one, were taken as a summary. If they are readings, "
                    + "add --footer no.");
            }

            for (int i = 0; i < Math.Max(1, group.Count); i++)
            {
                if (isSummary && unlabelled.Contains(group[i]))
                {
                    rows.Skip(SkippedRows.Summary, _held.Dequeue().Number);
                }
                else
                {
                    Release();
                }
            }
        }
    }

    private void Hold(SampleLine line)
    {
        _held.Enqueue(line);
        _filled += CellSplitter.IsBlank(line.Bytes) ? 0 : 1;
        while (_held.Count > 0 && (_filled > SummaryRows.MostRows || _held.Count > MostLines || !CellSplitter.IsBlank(_held.Peek().Bytes)))
        {
            Release();
        }
    }

    private void Release()
    {
        SampleLine line = _held.Dequeue();
        _filled -= CellSplitter.IsBlank(line.Bytes) ? 0 : 1;
        rows.Read(line.Bytes, line.Number, line.Terminated);
    }

    private bool IsSummary(List<SampleRow> group)
    {
        bool goesOnInTime = layout.Axis is { } axis && group.TrueForAll(row => row[axis.Column.Index].Value * axis.Scale > rows.LastTime);
        return !goesOnInTime && rows.Table.Stores.Any(store => store.Column.UnitColumn < 0 && Summarises(
            [.. group.Select(row => row[store.Column.Index]).Where(cell => cell is { Kind: CellKind.Number, Unit: null })
                .Select(cell => layout.Style.ValueOf(cell) ?? cell.Value)],
            store.Held));
    }

    // A mean is a value that no reading had; a deviation, a count or a sum lies far from them all.
    private static bool Summarises(double[] cells, ReadOnlySpan<double> readings)
    {
        ReadingsAbove above = default(ReadingsAbove).With(readings);
        (double mean, double deviation) = (above.Mean, above.Deviation);
        foreach (double cell in cells)
        {
            double distance = Math.Abs(cell - mean);
            bool isMean = distance < 1e-3 * deviation && !readings.Contains(cell);
            bool isFar = distance > Math.Max(8 * deviation, 0.5 * Math.Abs(mean)) && !MeterCodes.IsCode(cell);
            if (above.Count >= ReadingsAbove.Fewest && (isMean || isFar))
            {
                return true;
            }
        }

        return false;
    }
}
