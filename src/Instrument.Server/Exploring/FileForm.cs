using Instrument.Core;
using Instrument.Files;
using Instrument.Server.Dashboard;
using Instrument.Server.Http;

namespace Instrument.Server.Exploring;

/// <summary>What the user says about a log file. Whatever is left out is found from the file.</summary>
internal sealed class FileForm
{
    public string? Extension { get; set; }

    public string? Separator { get; set; }

    public string? Decimal { get; set; }

    public int? Skip { get; set; }

    public bool? Header { get; set; }

    public bool? Footer { get; set; }

    public bool? MeterCodes { get; set; }

    public string? LabelColumn { get; set; }

    public string? TimeColumn { get; set; }

    public string? TimeUnit { get; set; }

    public DateOrder? DateOrder { get; set; }

    public string? Encoding { get; set; }

    public string? Sheet { get; set; }

    public string? Column { get; set; }

    public string? Interval { get; set; }

    public string? From { get; set; }

    public string? To { get; set; }

    public ReadOptions ToOptions() => new()
    {
        Separator = Separator switch { null => null, [(',' or ';' or '\t' or ' ' or '|') and var mark] => mark, _ => ReadOptions.NoSeparator },
        DecimalMark = Decimal switch { null => null, "comma" => ',', _ => '.' },
        Skip = StandAccess.Within(Skip ?? 0, 0, int.MaxValue, "skip"),
        Header = Header,
        Footer = Footer,
        HasMeterCodes = MeterCodes,
        LabelColumn = LabelColumn,
        TimeColumn = TimeColumn,
        TimeUnit = TimeUnit,
        DateOrder = DateOrder ?? default,
        Encoding = Encoding,
        Sheet = Sheet,
        Columns = Column is null ? [] : [Column],
        Interval = Interval is null ? null : Duration.ParseSeconds(Interval, "interval"),
        From = From,
        To = To,
        MostReadingsInMemory = 4L * ReportRoute.MaxReadings,
    };
}
