using Instrument.Core.Units;

namespace Instrument.Files.Layout;

/// <summary>What the words in a column's name suggest. The values must bear a suggestion out.</summary>
internal static class ColumnNames
{
    private static readonly HashSet<string> TimeWords = Set(
        "time timestamp datetime date stamp ts elapsed epoch unix unixtime utc mjd uptime runtime reltime zeit zeitstempel uhrzeit datum "
        + "temps tiempo tempo tijd czas время 时间 時間");

    private static readonly HashSet<string> IndexWords = Set(
        "index idx i n no nr num number # sample samples scan sweep sequence seq row line point id count counter record rec recno unnamed");

    private static readonly HashSet<string> StatusWords = Set(
        "alarm alarms status state flag flags mode hold relative rel low overload ovld valid quality questionable limit digits auto "
        + "autorange err errors ok trigger marker event events channel");

    private static readonly HashSet<string> LabelWords = Set(
        "channel chan ch kanal sensor name tag tagname variable parameter signal quantity metric measurement field topic device probe "
        + "node entity series");

    private static readonly HashSet<string> NumberingWords = Set("id no nr num number index name label");

    /// <summary>The name is just a word for time.</summary>
    public static bool IsTimeWord(string name) => TimeWords.Contains(name) || name is "t" or "X_Value";

    public static bool SuggestsTime(string name) =>
        IsTimeWord(name)
            || Array.Exists(Words(name), TimeWords.Contains)
            || (TimeUnitIn(name) is not null && Words(name) is [{ Length: > 3 } or "ms" or "sec"] or ["t", _]);

    public static bool SuggestsDate(string name) =>
        Array.Exists(Words(name), word => word.ToUpperInvariant() is "DATE" or "DATETIME" or "DATUM" or "MJD");

    public static bool SuggestsIndex(string name) => name is "X" or "x" || Array.Exists(Words(name), IndexWords.Contains);

    public static bool SuggestsStatus(string name) => Array.Exists(Words(name), StatusWords.Contains);

    /// <summary>A meter's range or a part of its time stamp: neither is a reading, whatever its values.</summary>
    public static bool IsSetting(string name) => name.ToUpperInvariant() is "RANGE DIGITS" or "DISP DIGITS" or "FRACTIONAL SECONDS";

    public static bool IsUnit(string name) =>
        Words(name) is [.., var last] && last.ToUpperInvariant() is "UNIT" or "UNITS" or "EINHEIT" or "UNITÉ";

    public static bool IsChannelLabel(string name) => name.ToUpperInvariant() is "CHANNEL" or "CHAN" or "CH" or "KANAL" or "SENSOR";

    /// <summary>A name such as <c>sensor</c>, <c>id</c> or <c>channel_no</c>, but not <c>sensor 1</c>.</summary>
    public static bool SuggestsLabel(string name) => Words(name) is { Length: > 0 } words
        && Array.TrueForAll(
            words,
            word =>
                LabelWords.Contains(word) || NumberingWords.Contains(word) || word.ToUpperInvariant() is "SENSORID" or "ADDRESS" or "PIN");

    /// <summary>The name alone shows that the column labels channels. Numbers under <c>sensor</c> may as well be its readings.</summary>
    public static bool NamesLabels(string name, bool ofNumbers) => SuggestsLabel(name) && Array.Exists(Words(name), LabelWords.Contains)
        && (!ofNumbers || name.ToUpperInvariant() is "CHANNEL" or "CHAN" or "KANAL" || NumberingWords.Contains(Words(name)[^1]));

    /// <summary>Seconds in the unit that ends a name such as <c>time_ms</c>.</summary>
    public static double? TimeUnitIn(string name) => Words(name) is [.., var last] ? UnitTable.Seconds(last.ToLowerInvariant()) : null;

    private static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    private static string[] Words(string name) =>
        name.Split([' ', '_', '-', '.', ':', '/', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
}
