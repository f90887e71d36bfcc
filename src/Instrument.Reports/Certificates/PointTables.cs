using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Reports.Tables;
using static System.FormattableString;

namespace Instrument.Reports.Certificates;

/// <summary>A calibration's points, for the page and for a spreadsheet.</summary>
public static class PointTables
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "state", "point", "section", "direction", "set", "reference", "referenceUnit", "reading", "error", "U", "k", "unit", "tolerance",
        "acceptanceLimit", "TUR", "probability", "verdict", "n", "flags", "time",
    ];

    public static IEnumerable<object?[]> Rows(CalibrationRecord record) => States(record).SelectMany(
        state => state.Record.Points.Select((point, index) =>
        new object?[]
        {
            state.Name,
            index + 1,
            point.Place.Section,
            new PointJson(point).Direction,
            point.Place.Set,
            point.Reference,
            point.ReferenceUnit,
            point.Reading,
            point.Error,
            point.Uncertainty?.HalfWidth,
            point.Uncertainty?.K,
            point.Unit,
            point.Tolerance,
            point.AcceptanceLimit,
            point.Tur,
            point.Probability,
            new PointJson(point).Verdict,
            point.N,
            string.Join(' ', point.Flags.Select(flag => flag.Code)),
            point.Time,
        }));

    /// <summary>The state as found, and the one as left if there is one.</summary>
    public static (string Name, CalibrationRecord Record)[] States(CalibrationRecord record) =>
        record.AsFound is { } found ? [("as found", found), ("as left", record)] : [("as found", record)];

    public static string Verdict(Outcome? outcome) => outcome is { } known ? AcceptanceRule.WordOf(known).Replace('-', ' ') : "–";

    /// <summary>The error, or in a sweep the reading, with its uncertainty.</summary>
    public static string Result(CalibrationPoint point) => (point.Error ?? point.Reading, point.Uncertainty) switch
    {
        (null, _) => "no valid reading",
        (double value, null) => $"{Notation.Digits(value, 6, point.Unit)}, U unknown",
        (double value, var stated) => Notation.PlusMinus(value, stated.HalfWidth, point.Unit),
    };

    /// <summary>The points of one section.</summary>
    internal static Table Of(string title, IReadOnlyList<(int Index, CalibrationPoint Point)> points, IReadOnlyList<string> remarks)
    {
        (bool hasErrors, bool isJudged) =
            (points.Any(one => one.Point.Error is not null), points.Any(one => one.Point.Tolerance is not null));
        (string Head, bool IsShown, Func<CalibrationPoint, string> Cell)[] columns =
        [
            ("reference", true, point => Value(point.Reference, point.ReferenceUncertainty ?? point.Uncertainty, point.ReferenceUnit)),
            ("reading", hasErrors, point => Value(point.Reading, point.Uncertainty, point.Unit)),
            (hasErrors ? "error ± U" : "reading ± U", true, Result),
            ("k", true, point => Notation.Digits(point.Uncertainty?.K, 2)),
            ("tolerance", isJudged, point => Notation.Digits(point.Tolerance, 3, point.Unit)),
            ("TUR", isJudged, point => Notation.Digits(point.Tur, 2)),
            ("conforms", isJudged, point => Percent(point.Probability)),
            ("verdict", isJudged, point => Verdict(point.Outcome)),
            ("notes", points.Any(one => one.Point.Flags.Count > 0), point => string.Join(' ', point.Flags.Select(flag => Letter(remarks, flag.Code)).Order())),
        ];
        return new(title, ["no.", .. columns.Where(column => column.IsShown).Select(column => column.Head)], points.Select(one =>
            columns.Where(column => column.IsShown)
                .Select(column => column.Cell(one.Point))
                .Prepend($"{one.Index + 1}{Arrow(one.Point)}")
                .ToArray()));
    }

    /// <summary>Each point as left beside the same point as found.</summary>
    internal static Table SideBySide(CalibrationRecord found, CalibrationRecord left)
    {
        ILookup<PointPlace, CalibrationPoint> before = found.Points.ToLookup(point => point.Place);
        Dictionary<PointPlace, int> seen = [];
        return new(
            "As found and as left",
            ["no.", "set value", "error as found", "verdict", "error as left", "verdict"],
            [.. left.Points.Select((point, index) =>
        {
            seen[point.Place] = seen.GetValueOrDefault(point.Place) + 1;
            CalibrationPoint? was = before[point.Place].ElementAtOrDefault(seen[point.Place] - 1);
            return new[]
            {
                $"{index + 1}{Arrow(point)}", Notation.Exact(point.Place.Set, left.Header.SetUnit),
                was is null ? "not measured" : Result(was), Verdict(was?.Outcome), Result(point), Verdict(point.Outcome),
            };
        })]);
    }

    /// <summary>Each contribution's standard uncertainty, point by point.</summary>
    internal static Table Budget(string title, CalibrationRecord record)
    {
        const int MaxColumns = 5;
        string[] all =
        [
            .. record.Points.SelectMany(point => point.Uncertainty?.Contributions ?? [])
                .GroupBy(part => part.Name).OrderByDescending(same => same.Max(part => part.Share)).Select(same => same.Key),
        ];
        string[] shown = all.Length > MaxColumns ? all[..(MaxColumns - 1)] : all;
        string Sum(CalibrationPoint point, Func<string, bool> which) =>
            point.Uncertainty?.Contributions.Where(part => which(part.Name)).ToArray() is [_, ..] parts
                ? Notation.Digits(parts.Aggregate(0.0, (sum, part) => double.Hypot(sum, part.U ?? 0)), 2, point.Unit)
                : "–";

        return new(
            title,
            ["no.", "n", .. shown, .. all.Length > MaxColumns ? ["others"] : Array.Empty<string>(), "u_c"],
            record.Points.Select((point, index) => (string[])
        [
            $"{index + 1}", $"{point.N}", .. shown.Select(name => Sum(point, other => other == name)),
            .. all.Length > MaxColumns ? [Sum(point, other => !shown.Contains(other))] : Array.Empty<string>(),
            Notation.Digits(point.Uncertainty?.U, 2, point.Unit),
        ]));
    }

    internal static string Letter(IReadOnlyList<string> remarks, string code) => $"{(char)('a' + remarks.ToList().IndexOf(code))}";

    private static string Arrow(CalibrationPoint point) =>
        point.Place.Direction switch { Direction.Up => " ↑", Direction.Down => " ↓", _ => "" };

    private static string Value(double? value, PointUncertainty? stated, string? unit) =>
        value is not { } known ? "–" : stated is null ? Notation.Digits(known, 8, unit) : Notation.Matching(known, stated.HalfWidth, unit);

    // Never rounded to certainty.
    private static string Percent(double? probability) => probability switch
    {
        null => "–",
        > 0.999 => "> 99.9 %",
        < 0.001 => "< 0.1 %",
        _ => Invariant($"{100 * probability:0.0} %"),
    };
}
