using System.Globalization;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Metrology.Presentation;
using Instrument.Metrology.Results;
using Instrument.Reports.Figures;
using Instrument.Reports.Pages;
using Instrument.Reports.Tables;
using Instrument.Statistics;
using static Instrument.Metrology.Text.Notation;

namespace Instrument.Reports.Measurements;

/// <summary>Lays a report out: the results and their circumstances first, then each channel, then the method and the settings.</summary>
public sealed class ReportWriter
{
    private readonly Report _report;
    private readonly Page _page;

    private ReportWriter(Report report) => (_report, _page) = (report, new Page($"Measurement report: {Subject(report)}"));

    private DateTime? Start => _report.Channels.Min(channel => channel.Start);

    private DateTime? End => _report.Channels.Max(channel => channel.End);

    public static Page Write(Report report, DateTimeOffset now)
    {
        ReportWriter writer = new(report);
        writer.Front(now);
        foreach (ReportedChannel channel in report.Channels)
        {
            writer.Channel(channel);
        }

        writer.Journal();
        writer.Method();
        writer.Settings();
        return writer._page;
    }

    private static string Subject(Report report)
    {
        string[] items = [.. report.Channels.Select(channel => channel.Stand.Details?.DeviceUnderTest).OfType<string>().Distinct()];
        bool allHaveOne = report.Channels.All(channel => channel.Stand.Details?.DeviceUnderTest is not null);
        string[] names = allHaveOne ? items : [.. report.Channels.Select(channel => channel.Result.Name).Distinct()];
        return string.Join(", ", names.Take(3)) + (names.Length > 3 ? " and more" : "");
    }

    private static string? Moment(DateTime? time) =>
        time?.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture) is { } text ? text + (time.Value.Kind == DateTimeKind.Utc ? " UTC" : "") : null;

    internal static string? Span(DateTime? start, DateTime? end) => end is null ? Moment(start) : $"{Moment(start)} to {Moment(end)}";

    private static string? Day(DateOnly? day) => day?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private void Front(DateTimeOffset now)
    {
        _page.Write($"<header><h1>Measurement report</h1><p>{Subject(_report)}</p></header>");
        _page.Add(Results());
        DateTime evaluated = now.UtcDateTime.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerSecond));
        _page.Add(Table.Of("Measurement",
        [
            ("device under test", Common(stand => stand.Details?.DeviceUnderTest)),
            ("operator", Common(stand => stand.Details?.Operator)),
            ("ambient conditions", Common(stand => stand.Details?.Ambient)),
            ("stand", Common(stand => stand.Details?.Name)),
            ("time span", Span(Start, End) ?? "not stated in the file"),
            .. _report.Source,
            ("recorded by", Common(stand => stand.Recorder is { } version ? $"Instrument {version}" : null)),
            ("evaluated by", $"Instrument {ProgramVersion.Current}, {Moment(evaluated)}"),
            ("plots", _report.Channels.Count > Report.MaxPlotted ? $"only for the first {Report.MaxPlotted} results; choose others with --column" : null),
        ]));
        if (_report.Correlation is { } correlation)
        {
            _page.Add(BudgetTables.Of(correlation));
        }

        foreach ((string name, RecordedDevice device) in Devices)
        {
            _page.Add(Table.Of($"Instrument: {name}",
            [
                ("model", $"{device.Title} (profile {device.Profile})"), ("identity", device.Identity), ("port", device.Port),
                ("nominal interval", device.SampleInterval is null ? null : Digits(device.SampleInterval, 4, "s")),
                ("certificate", Describe(device.Certificate, LastUse(device))),
            ]));
        }
    }

    private IEnumerable<KeyValuePair<string, RecordedDevice>> Devices => _report.Channels.SelectMany(channel => channel.Stand.Devices).Distinct();

    /// <summary>Whether the results were taken under different circumstances, so that each must name its own.</summary>
    private bool IsMixed =>
        _report.Channels.DistinctBy(channel => channel.Result.Name).Count() < _report.Channels.Count
        || _report.Channels.DistinctBy(channel => channel.Stand.Details).Skip(1).Any();

    private string? Common(Func<StandFacts, string?> fact) =>
        _report.Channels.Select(channel => fact(channel.Stand)).Distinct().ToArray() is [var only] ? only : "not the same throughout: see each result";

    private Table Results()
    {
        string[] head = ["channel", "mean ± U", "coverage", "remarks"];
        return IsMixed
            ? new("Results", [.. head, "device under test", "from"], _report.Channels.Select(channel =>
                ResultStatement.Row(channel).Concat([channel.Stand.Details?.DeviceUnderTest ?? "", Moment(channel.Start) ?? ""]).ToArray()))
            : new("Results", head, _report.Channels.Select(ResultStatement.Row));
    }

    private static Table Circumstances(StandFacts stand, DateTime? last) => Table.Of("Taken with",
    [
        ("device under test", stand.Details?.DeviceUnderTest),
        ("operator", stand.Details?.Operator),
        ("ambient conditions", stand.Details?.Ambient),
        .. stand.Devices.Select(device => ($"instrument {device.Key}",
            (string?)$"{device.Value.Identity ?? device.Value.Title}; certificate: {Describe(device.Value.Certificate, last)}")),
    ]);

    /// <summary>An instrument that was replaced in time is not overdue for the later readings of its successor.</summary>
    private DateTime? LastUse(RecordedDevice device) =>
        _report.Channels.Where(channel => channel.Stand.Devices.Values.Contains(device)).Max(channel => channel.End ?? channel.Start);

    private static string Describe(CalibrationStatus? certificate, DateTime? last)
    {
        string?[] parts =
        [
            certificate?.Number,
            certificate?.Date is null ? null : $"calibrated {Day(certificate.Date)}",
            certificate?.Due is null ? null : $"due {Day(certificate.Due)}",
            last is { } end && certificate?.Due < DateOnly.FromDateTime(end) ? "OVERDUE at the time of these readings" : null,
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("none stated"));
    }

    private void Channel(ReportedChannel channel)
    {
        MeasurementResult result = channel.Result;
        _page.Write($"<section class=\"{(channel.Figures.Count > 0 ? "channel plotted" : "channel")}\">");
        _page.Write($"<h2>{result.Name}</h2><p class=\"result\">{ResultStatement.Value(result)}</p>");
        _page.Typeset("p", ResultStatement.Sentence(result));
        if (result.Conformity is { } conformity)
        {
            _page.Write($"<p class=\"flag verdict\"><b>{conformity.Verdict.Word()}</b> {conformity.Scope}: {conformity.Reason}</p>");
        }

        if (channel.Remark is { } remark)
        {
            _page.Write($"<p class=\"flag\">{remark}</p>");
        }

        if (IsMixed)
        {
            _page.Add(Circumstances(channel.Stand, channel.End ?? channel.Start));
        }

        foreach (Flag flag in result.Warnings)
        {
            _page.Write($"<p class=\"flag\"><b>⚠ {flag.Code}</b> {flag.Text}</p>");
        }

        foreach (Table table in ResultTables.Of(result).Append(Readings(channel)))
        {
            _page.Add(table);
        }

        _page.Write($"<div class=\"repeat\"><h3>To repeat the calculation</h3><pre class=\"command\">{channel.Command}</pre>");
        _page.Write($"<p>Its result: <samp>{ResultSummary.Headline(result)}</samp></p></div>");
        foreach (Figure figure in channel.Figures)
        {
            _page.Add(figure);
        }

        _page.Write($"</section>");
    }

    private static Table Readings(ReportedChannel channel) => Table.Of("Raw readings",
    [
        ("formula", channel.Formula),
        ("where", string.Join("; ", channel.Definitions)),
        ("time span", channel.Span),
        ("sample interval", channel.Result.SampleInterval is null ? "not known" : Digits(channel.Result.SampleInterval, 4, "s")),
        ("count", channel is { Hash.Valid: long valid, Slots: long slots } ? $"{Fixed(valid, 0)} valid, {Fixed(slots - valid, 0)} missing or invalid" : null),
        ("SHA-256", channel.Hash?.Hex ?? "none: the readings were too many to keep, and the file's hash stands for them"),
    ]);

    private void Journal()
    {
        if (_report.Events.Count > 0)
        {
            _page.Write($"<section class=\"journal\"><h2>Journal</h2>");
            _page.Add(new Table(
                _report.Events.Count > Report.MaxEvents ? $"The latest {Report.MaxEvents} events; the recording holds the others" : "Notes and events",
                ["time", "kind", "of", "text"],
                _report.Events.TakeLast(Report.MaxEvents).Select(happened => new[] { Moment(happened.Time.UtcDateTime)!,
                    happened.Kind.ToString(), happened.Channel ?? happened.Device ?? "stand", happened.Text }))
            {
                Verbatim = true,
            });
            _page.Write($"</section>");
        }
    }

    private void Method()
    {
        _page.Write($"<section><h2>Method</h2>");
        foreach (string paragraph in MethodText.For(_report.Channels.Select(channel => channel.Result)))
        {
            _page.Typeset("p", paragraph);
        }

        _page.Write($"</section>");
    }

    private void Settings()
    {
        if (_report.Channels.MaxBy(channel => channel.End)?.Stand.Text is not { } stand)
        {
            return;
        }

        _page.Write($"<section><h2>Settings</h2><h3>The stand file at the end, without its network sections</h3><pre>{stand.Trim()}</pre>");
        foreach (IGrouping<string, string> profile in Devices.GroupBy(device => device.Value.ProfileText, device => device.Key))
        {
            _page.Write($"<h3>The profile of {string.Join(", ", profile.Distinct())}, with its settings filled in</h3><pre>{profile.Key.Trim()}</pre>");
        }

        _page.Write($"</section>");
    }
}
