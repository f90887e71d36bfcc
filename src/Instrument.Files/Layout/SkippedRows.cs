namespace Instrument.Files.Layout;

/// <summary>Counts the lines that gave no reading, by reason.</summary>
public sealed class SkippedRows
{
    public const string Preamble = "preamble or header";
    public const string Comment = "comment";
    public const string Blank = "empty";
    public const string RepeatedHeader = "repeated header";
    public const string OutsideSpan = "outside --from and --to";
    public const string CutShort = "last line cut short";
    public const string Summary = "summary";
    public const string Event = "an event, not a reading";
    public const string OtherLabel = "label not chosen";
    public const string Text = "text, not readings";
    public const string NoTime = "no readable time or index";
    public const string WrongWidth = "not as many cells as the table has";

    private readonly Dictionary<string, long[]> _counts = [];

    public List<SkipNote> Notes =>
        [.. _counts.Select(pair => new SkipNote(pair.Key, pair.Value[0], pair.Value[1])).OrderBy(note => note.FirstLine)];

    public static bool MayBeReadings(SkipNote note) => MayBeReadings(note.Reason);

    public static bool MayBeReadings(string reason) => reason is Text or NoTime or WrongWidth;

    public long Count(string reason) => _counts.GetValueOrDefault(reason)?[0] ?? 0;

    public void Add(string reason, long line, long rows = 1)
    {
        if (!_counts.TryGetValue(reason, out long[]? countAndFirstLine))
        {
            _counts[reason] = countAndFirstLine = [0, line];
        }

        countAndFirstLine[0] += rows;
        countAndFirstLine[1] = Math.Min(countAndFirstLine[1], line);
    }
}
