using Instrument.Core.Units;
using Instrument.Files.Cells;
using Instrument.Files.Lines;

namespace Instrument.Files.Layout;

/// <summary>Tries each separator on the sample and keeps the one that gives the best table.</summary>
internal static class SeparatorGuess
{
    // In the order in which they win a tie.
    private const string Candidates = "\0\t;| ,";
    private const int RowsThatShowACounter = 10;

    public static string Name(char separator) => separator switch
    {
        ReadOptions.NoSeparator => "none",
        '\t' => "tab",
        ' ' => "space",
        ',' => "comma",
        ';' => "semicolon",
        _ => separator.ToString(),
    };

    public static DataBlock FindTable(Sample sample, FileSource source)
    {
        ReadOptions options = source.Options;
        bool headed = options.Header == true;
        if ((options.Separator ?? sample.DeclaredSeparator) is { } given)
        {
            return new DataBlock(sample, given, headed, isGiven: true);
        }

        List<DataBlock> blocks = [];
        foreach (char separator in Candidates)
        {
            bool occurs = sample.Lines.Exists(line => !line.IsComment && line.Bytes.AsSpan().Contains((byte)separator));
            if (separator == ReadOptions.NoSeparator || occurs)
            {
                blocks.Add(new DataBlock(sample, separator, headed));
            }
        }

        DataBlock single = blocks[0];
        DataBlock best = blocks.Aggregate((leader, next) => Merit(next) > 1.0001 * Merit(leader) ? next : leader);
        if (best.Rows.Count == 0)
        {
            return blocks.Find(block => block.Separator is not (' ' or ReadOptions.NoSeparator)) ?? single;
        }

        DataBlock? rival = best != single ? null : blocks.FindLast(block => block.Separator is ' ' or ','
            && 2 * block.Rows.Count > single.Rows.Count && Array.TrueForAll(block.Kinds, kind => kind == CellKind.Number));
        return rival is null || IsOneNumberALine(rival, single, sample, source) ? best : rival;
    }

    // Commas and spaces also stand inside numbers and dates; the others only separate.
    private static double Merit(DataBlock block) =>
        block.Rows.Count == 0 ? 0 : block.Score * (block.Separator is '\t' or ';' or '|' ? 1.5 : 1);

    /// <summary>Decides for lines such as <c>1,5</c> or <c>12 345</c>, which read as one number and as two.</summary>
    private static bool IsOneNumberALine(DataBlock split, DataBlock single, Sample sample, FileSource source)
    {
        bool comma = split.Separator == ',';
        if (comma && source.Options.DecimalMark is { } mark)
        {
            return mark == ',';
        }

        SampleLine? above = sample.Lines.Take(Math.Min(split.Start, single.Start)).LastOrDefault(line => line.HasContent);
        string[] names = above is null ? [] : new CellSplitter((byte)split.Separator).Texts(above.Bytes);
        bool nameAndUnit = names.Length == 2
            && above!.Text.Contains(' ', StringComparison.Ordinal)
            && UnitTable.IsKnown(names[1].Trim('(', ')', '[', ']'));
        if (IsCounter(split.Rows) || (names.Length == split.Kinds.Length && !nameAndUnit))
        {
            return false;
        }

        bool padded = split.Rows.Exists(row => row.Text(1) is ['0', >= '0' and <= '9', ..]);
        if (padded || names.Length == 1 || nameAndUnit || (!comma && single.Rows.Exists(row => row[0].Mark == ',')))
        {
            return true;
        }

        if (comma && HasPairsOfWholeNumbers(split.Rows))
        {
            return false;
        }

        SampleLine example = split.Rows[0].Line;
        return comma && split.Kinds.Length == 2
            ? throw source.Error(example.Number, $"{FileSource.Quote(example.Text)} can be one number or two columns. "
                + "Add --decimal comma for a decimal comma, --separator comma for two columns, "
                + "or --separator none --decimal point for grouped thousands.")
            : false;
    }

    // Fractions have a fixed length, or a fixed number of digits with their whole part, or else no zero at their end.
    private static bool HasPairsOfWholeNumbers(List<SampleRow> rows)
    {
        bool Varies(Func<SampleRow, double> measure) => rows.Exists(row => measure(row) != measure(rows[0]));

        return Varies(row => row[0].Value)
            && Varies(row => row.Text(1).Length)
            && Varies(row => row.Text(0).TrimStart('-', '+', '0').Length + row.Text(1).Length)
            && rows.Exists(row => row.Text(1) is [_, .., '0']);
    }

    private static bool IsCounter(List<SampleRow> rows)
    {
        int rising = 0;
        for (int i = 1; i < rows.Count; i++)
        {
            rising += rows[i][0].Value > rows[i - 1][0].Value ? 1 : 0;
        }

        return rows.Count >= RowsThatShowACounter && rising == rows.Count - 1;
    }
}
