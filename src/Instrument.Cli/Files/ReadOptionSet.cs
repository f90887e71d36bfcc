using System.CommandLine;
using Instrument.Files;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Files;

/// <summary>The options of every command that reads a measurement file. Each overrides one of the reader's guesses.</summary>
internal sealed class ReadOptionSet
{
    private const int MaxCount = 1_000_000_000;

    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "NAME_OR_NUMBER",
        Description = "A column to take, by name or by number from 1. Repeat it for more. Default: every column of readings.",
    };

    private readonly Option<string> _interval = Text("--interval", "0.1s", "The time between readings.");
    private readonly Option<string> _from =
        Text("--from", "TIME", "The first row to take: a date and time, a time of day, a length of time such as 90s, or a row's number.");
    private readonly Option<string> _to = Text("--to", "TIME", "The last row to take, written like --from.");
    private readonly Option<string> _format = Text("--format", "text|excel|wav|jsonl|parquet|tdms", "The file's format.");
    private readonly Option<string> _encoding =
        Text("--encoding", "NAME", "The text's encoding, such as utf-8, utf-16, windows-1250 or shift_jis.");
    private readonly Option<string> _separator =
        Text("--separator", "comma|semicolon|tab|space|none|CHARACTER", "What stands between columns.");
    private readonly Option<string> _decimal = Text("--decimal", "point|comma", "The decimal mark. The other one then groups thousands.");
    private readonly Option<string> _skip = Text("--skip", "LINES", "Lines to pass over at the start.");
    private readonly Option<string> _header = Text("--header", "yes|no", "Whether the first line, after --skip, names the columns.");
    private readonly Option<string> _footer =
        Text("--footer", "yes|no", "Whether last rows that may be a mean, a deviation or the like are a summary, not readings.");
    private readonly Option<string> _meterCodes = Text(
        "--meter-codes",
        "yes|no",
        "Whether 1E9, -9999 and the like stand for an overload or a missing reading. Default: only among far smaller readings.");
    private readonly Option<string> _labelColumn = Text(
        "--label-column",
        "NAME_OR_NUMBER|none",
        "The column that says which channel a row belongs to, where channels are stacked in rows.");
    private readonly Option<string> _timeColumn =
        Text("--time-column", "NAME_OR_NUMBER|none", "The column that holds the time. With none, rows are taken as they come.");
    private readonly Option<string> _timeUnit = Text("--time-unit", "ns|us|ms|s|min|h|d", "The unit of a time column of plain numbers.");
    private readonly Option<string> _dateOrder = Text("--date-order", "dmy|mdy|ymd", "The order of day, month and year in dates.");
    private readonly Option<string> _sheet = Text("--sheet", "NAME_OR_NUMBER", "The sheet of a workbook.");
    private readonly Option<string> _maxReadings =
        Text("--max-readings", "N", "Readings held in memory, all channels together; a larger file is streamed. Default: 50e6.");

    public void AddTo(Command command) => command.AddOptions(
        _columns, _interval, _from, _to, _format, _encoding, _separator, _decimal, _skip, _header, _footer,
        _meterCodes, _labelColumn, _timeColumn, _timeUnit, _dateOrder, _sheet, _maxReadings);

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Columns = parsed.GetValue(_columns) ?? [],
        Interval = parsed.GetSeconds(_interval),
        From = parsed.GetValue(_from),
        To = parsed.GetValue(_to),
        Format = parsed.GetChoice(_format, "text", "excel", "wav", "jsonl", "parquet", "tdms") switch
        {
            "text" => FileFormat.Text,
            "excel" => FileFormat.Excel,
            "wav" => FileFormat.Wav,
            "jsonl" => FileFormat.JsonLines,
            "parquet" => FileFormat.Parquet,
            "tdms" => FileFormat.Tdms,
            _ => FileFormat.Auto,
        },
        Encoding = parsed.GetValue(_encoding),
        Separator = ReadSeparator(parsed),
        DecimalMark = parsed.GetChoice(_decimal, "point", "comma", ".", ",") switch
        {
            null => null,
            "point" or "." => '.',
            _ => ',',
        },
        Skip = parsed.GetWhole(_skip, 0, MaxCount) ?? 0,
        Header = YesOrNo(parsed, _header),
        Footer = YesOrNo(parsed, _footer),
        HasMeterCodes = YesOrNo(parsed, _meterCodes),
        LabelColumn = parsed.GetValue(_labelColumn),
        TimeColumn = parsed.GetValue(_timeColumn),
        TimeUnit = parsed.GetChoice(_timeUnit, "ns", "us", "ms", "s", "min", "h", "d"),
        DateOrder = parsed.GetChoice(_dateOrder, "dmy", "mdy", "ymd") switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            "ymd" => DateOrder.YearFirst,
            _ => DateOrder.Auto,
        },
        Sheet = parsed.GetValue(_sheet),
        MostReadingsInMemory = parsed.GetWhole(_maxReadings, 1000, MaxCount) ?? ReadOptions.DefaultReadingsInMemory,
    };

    private static bool? YesOrNo(ParseResult parsed, Option<string> option) =>
        parsed.GetChoice(option, "yes", "no") is { } answer ? answer == "yes" : null;

    private char? ReadSeparator(ParseResult parsed) => parsed.GetValue(_separator) switch
    {
        null => null,
        "\\t" => '\t',
        [< '\u007F' and not ('"' or '.') and var character] when !char.IsLetterOrDigit(character) => character,
        _ => parsed.GetChoice(_separator, "comma", "semicolon", "tab", "space", "none") switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" => '\t',
            "space" => ' ',
            _ => ReadOptions.NoSeparator,
        },
    };
}
