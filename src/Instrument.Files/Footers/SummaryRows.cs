using Instrument.Files.Rows;

namespace Instrument.Files.Footers;

/// <summary>Last rows that hold statistics of all the rows above them, which only their arithmetic shows.</summary>
/// <param name="Count">How many rows.</param>
/// <param name="Chance">That real readings would agree so well.</param>
/// <param name="Names">The statistics found.</param>
internal sealed record SummaryRows(int Count, double Chance, string Names)
{
    public const int MostRows = 12;

    // What a spreadsheet holds. A longer file is spared the pass over its readings.
    private const int LongestTable = 1 << 20;

    // A summary may have a median or a range too, but each such row counts against it.
    private const double UnexplainedRow = 10;

    /// <summary>The rows that are least likely to be readings, or null if none hold a statistic.</summary>
    public static SummaryRows? Find(ChannelStore[] stores)
    {
        int length = stores[0].Held.Length;
        int rows = length > LongestTable ? 0 : Math.Min(MostRows, length - ReadingsAbove.Fewest);
        ColumnEnd[] columns = Array.ConvertAll(stores, store => new ColumnEnd(store, rows));
        SummaryRows? best = null;
        for (int count = 1; count <= rows; count++)
        {
            best = Judge(columns, count) is { } found && found.Chance < (best?.Chance ?? 1) ? found : best;
        }

        return best;
    }

    private static SummaryRows? Judge(ColumnEnd[] columns, int count)
    {
        List<string> names = [];
        (double chance, int unexplained) = (1, 0);
        for (int place = count; place > 0; place--)
        {
            (string? name, double least) = (null, UnexplainedRow);
            for (int statistic = 0; statistic < ReadingsAbove.Names.Length; statistic++)
            {
                if (!names.Contains(ReadingsAbove.Names[statistic]) && ChanceOfRow(columns, place, statistic, count) is var own
                    && own < least)
                {
                    (name, least) = (ReadingsAbove.Names[statistic], own);
                }
            }

            chance *= least;
            unexplained += name is null ? 1 : 0;
            names.AddRange(name is null ? [] : [name]);
        }

        return unexplained <= names.Count ? new SummaryRows(count, chance, string.Join(", ", names)) : null;
    }

    // NaN unless every filled cell holds the statistic. Channels may follow each other, so a second counts for half and a third for
    // nothing.
    private static double ChanceOfRow(ColumnEnd[] columns, int place, int statistic, int count)
    {
        (double least, double next, bool filled) = (1, 1, false);
        foreach (ColumnEnd column in columns)
        {
            if (double.IsNaN(column[place]))
            {
                continue;
            }

            double chance = column.Chance(place, statistic, count);
            if (double.IsNaN(chance))
            {
                return double.NaN;
            }

            (least, next, filled) = (Math.Min(least, chance), Math.Min(next, Math.Max(least, chance)), true);
        }

        return filled ? least * Math.Sqrt(next) : double.NaN;
    }
}
