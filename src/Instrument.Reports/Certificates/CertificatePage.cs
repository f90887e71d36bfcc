using Instrument.Core.Units;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Reports.Figures;
using Instrument.Reports.Pages;
using Instrument.Reports.Tables;
using Instrument.Statistics;
using static System.FormattableString;
using static Instrument.Reports.Certificates.CertificateText;

namespace Instrument.Reports.Certificates;

/// <summary>
/// Lays a calibration certificate out. It says only what the record holds, so the same record always gives the same page.
/// </summary>
public sealed class CertificatePage
{
    private readonly CalibrationRecord _record;
    private readonly CertificateFacts _facts;
    private readonly Page _page;
    private readonly Flag[] _remarks;

    private CertificatePage(CalibrationRecord record)
    {
        (_record, _facts) = (record, record.Header.Facts);
        _page = new Page($"Calibration certificate {Number(record)}") { Footer = $"Calibration certificate {Number(record)}" };
        _remarks =
        [
            .. PointTables.States(record)
            .SelectMany(state => state.Record.Points)
            .SelectMany(point => point.Flags)
            .DistinctBy(flag => flag.Code),
        ];
    }

    public static string Html(CalibrationRecord record)
    {
        CertificatePage writer = new(record);
        writer.Front();
        writer.Standards();
        writer.Results();
        writer.Budgets();
        writer._page.Write($"<p class=\"end\">End of certificate {Number(record)}</p>");
        return writer._page.Html();
    }

    private static Figure Plot(string title, CalibrationPoint[] points)
    {
        CalibrationPoint[] known = [.. points.Where(point => point is { Reference: not null, Reading: not null })];
        CalibrationPoint[] limited = [.. known.Where(point => point.Tolerance is not null).OrderBy(point => point.Reference)];
        bool hasErrors = known.Any(point => point.Error is not null);
        double size = known.Max(
            point => hasErrors ? Math.Max(Math.Abs(point.Error ?? 0), point.Tolerance ?? 0) : (double?)Math.Abs(point.Reading!.Value))
            ?? 1;
        (string? unit, int exponent) = UnitRules.Suited(size, points[0].Unit);
        double Scaled(double? value) => UnitTable.Scale(value ?? double.NaN, exponent);
        double Y(CalibrationPoint point) => Scaled(point.Error ?? point.Reading);

        Layer[] layers =
        [
            Layer.Of("tolerance", Look.Naive, limited, point => point.Reference!.Value, point => Scaled(point.Tolerance)),
            Layer.Of("", Look.Naive, limited, point => point.Reference!.Value, point => -Scaled(point.Tolerance)),
            Layer.Of(hasErrors ? "error ± U" : "reading ± U", Look.Points, known, point => point.Reference!.Value, Y) with
            {
                Low = [.. known.Select(point => Y(point) - Scaled(point.Uncertainty?.HalfWidth ?? 0))],
            },
        ];
        return new(
            "points",
            title,
            "",
            Axis.Of("reference value", points[0].ReferenceUnit),
            Axis.Of(hasErrors ? "error" : "reading", unit),
            layers)
        { Wide = true };
    }

    private static Table Summary(RangeSummary range)
    {
        string? Size(double? value) => value is null ? null : Notation.Digits(value, 2, range.Unit);

        List<(string, string?)> lines =
        [
            ("non-linearity", Size(range.NonLinearity)),
            ("hysteresis", Size(range.Hysteresis)),
            ("repeatability, s", Size(range.Repeatability)),
        ];
        if (range.Correction is { } curve)
        {
            string powers =
                string.Concat(curve.Coefficients.Skip(1).Select((_, k) => $" + c{k + 1} (x − x0){(k == 0 ? "" : $"^{k + 1}")}"));
            lines.Add(
                ("correction", $"The reference value for a reading x is c0{powers}, with x0 = {Notation.Exact(curve.Origin, curve.XUnit)}."));
            lines.AddRange(curve.Coefficients.Select((value, k) =>
                ($"c{k} ± u", (string?)Notation.PlusMinus(value, Math.Sqrt(curve.Covariance[k][k]), k == 0 ? curve.YUnit : null))));
            lines.AddRange(curve.Covariance.SelectMany((row, a) => row.Take(a).Select((cell, b) =>
                ($"r(c{b}, c{a})", (string?)Invariant($"{cell / Math.Sqrt(row[a] * curve.Covariance[b][b]):0.000}")))));
        }

        return Table.Of(
            range.Range is { } value ? $"Over the range {Notation.Exact(value, range.Unit)}" : "Over all points",
            [.. lines, .. range.Remarks.Select(text => ("note", (string?)text))]);
    }

    private void Front()
    {
        _page.Write($"<header class=\"certificate\"><div><h1>Calibration certificate</h1><p>No. {Number(_record)}</p></div>");
        if (_facts.Logo is { } logo)
        {
            _page.Write($"<img alt=\"\" src=\"{logo}\">");
        }

        _page.Write($"</header>");
        if (!_record.IsComplete)
        {
            _page.Write($"<p class=\"flag\"><b>UNFINISHED</b> Only {_record.Points.Count} of {_record.Header.Planned} points were measured.</p>");
        }

        if (Gaps(_record).ToArray() is [_, ..] gaps)
        {
            _page.Write($"<p class=\"flag\"><b>Not ready to issue.</b> Missing: {string.Join("; ", gaps)}.</p>");
        }

        string PartyOf(Party party) =>
            string.Join(", ", new[] { party.Name ?? Missing, party.Address?.ReplaceLineEndings(", "), party.Contact }.OfType<string>());
        string? answered =
            string.Join("; ", Instruments(_record).Where(one => one.Role == "item").Select(one => one.Identity ?? one.Title).Distinct());
        _page.Add(Table.Of("",
        [
            ("laboratory", PartyOf(_facts.Laboratory)),
            ("customer", PartyOf(_facts.Customer)),
            ("item", _facts.Description ?? Missing),
            ("identification", _record.Header.Item ?? Missing),
            ("read as", answered),
            ("condition", _facts.Condition),
            ("received", _facts.Received is null ? null : Day(_facts.Received)),
            ("place of calibration", _facts.Location ?? Missing),
            ("date of calibration", Day(Began(_record)) == Day(_record.Ended) ? Day(_record.Ended) : $"{Day(Began(_record))} to {Day(_record.Ended)}"),
            ("date of issue", Day(_record.Ended)),
            ("method", $"{_facts.Method?.TrimEnd('.')}{(_facts.Method is null ? "" : ". ")}{_record.Header.Procedure}"),
            .. Ambient(_record).Select(one => ($"ambient, {one.Name}", (string?)one.Text)).DefaultIfEmpty(("ambient conditions", Missing)),
            ("remarks", _facts.Remarks),
        ]));
        foreach ((string name, CalibrationRecord state) in PointTables.States(_record))
        {
            string verdict = state.Outcome is null ? "" : $": {PointTables.Verdict(state.Outcome)}";
            _page.Write($"<p class=\"flag verdict\"><b>{name}{verdict}</b> {Conformity(state)}</p>");
        }

        foreach (string rule in
            PointTables.States(_record)
                .Where(state => state.Record.Outcome is not null)
                .Select(state => state.Record.Header.Rule.Text)
                .Distinct())
        {
            _page.Typeset("p", $"Decision rule. {rule}");
        }

        _page.Typeset("p", Uncertainty(_record));
        _page.Typeset("p", "The results relate only to this item, as it was at the time. This certificate may be reproduced only in full.");
        _page.Add(Table.Of("", [("calibrated by", _facts.Operator), ("authorised by", _facts.AuthorisedBy ?? Missing)]));
        _page.Write($"<p class=\"signature\">signature</p>");
    }

    private void Standards()
    {
        _page.Write($"<section><h2>Standards and traceability</h2>");
        _page.Typeset("p", _facts.Traceability ?? $"Traceability: {Missing}.");
        if (CertificateText.Standards(_record).Any())
        {
            _page.Add(
                new Table("Instruments used", ["role", "instrument", "certificate", "due"], CertificateText.Standards(_record).Select(one =>
                new[] { one.Role, $"{one.Name}: {one.Identity ?? one.Title}", one.Certificate?.Number ?? Missing, Due(one, _record) })));
        }

        _page.Write($"</section>");
    }

    private void Results()
    {
        string[] codes = [.. _remarks.Select(flag => flag.Code)];
        _page.Write($"<section class=\"points\"><h2>Results</h2>");
        if (_record.AsFound is { } found)
        {
            _page.Add(PointTables.SideBySide(found, _record));
        }

        foreach ((string name, CalibrationRecord state) in PointTables.States(_record))
        {
            foreach (IGrouping<string?, (int Index, CalibrationPoint Item)> section in
                state.Points.Index().GroupBy(one => one.Item.Place.Section))
            {
                string title = $"{char.ToUpperInvariant(name[0])}{name[1..]}{(section.Key is null ? "" : $", section {section.Key}")}";
                _page.Add(Plot(title, [.. section.Select(one => one.Item)]));
                _page.Add(PointTables.Of(title, [.. section], codes));
            }

            foreach (RangeSummary range in state.Summaries())
            {
                Table summary = Summary(range);
                _page.Add(summary with { Title = $"{summary.Title}, {name}" });
            }
        }

        _page.Typeset(
            "p",
            "An arrow shows from where a point was approached. TUR is T/U, "
            + "and 'conforms' the probability that the true error lies within T.");
        foreach (Flag flag in _remarks)
        {
            _page.Write($"<p class=\"flag\"><b>{PointTables.Letter(codes, flag.Code)}: {flag.Code}</b> At the first such point: {flag.Text}</p>");
        }

        _page.Write($"</section>");
    }

    private void Budgets()
    {
        _page.Write($"<section class=\"points\"><h2>Uncertainty budgets</h2>");
        foreach ((string name, CalibrationRecord state) in PointTables.States(_record))
        {
            _page.Add(PointTables.Budget($"Standard uncertainties, {name}", state));
        }

        _page.Typeset("p", $"Measured by Instrument {_record.Header.Program}, and stored as calibration {_record.Id}.");
        _page.Write($"</section>");
    }
}
