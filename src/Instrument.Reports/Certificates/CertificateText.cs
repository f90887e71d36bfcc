using System.Globalization;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using static System.FormattableString;

namespace Instrument.Reports.Certificates;

/// <summary>The sentences that the page and the digital certificate share.</summary>
public static class CertificateText
{
    public const string Missing = "MISSING: not given";

    /// <summary>Unique in the folder, and by its time beyond it.</summary>
    public static string Number(CalibrationRecord record) =>
        record.Header.Facts.Number is { } own
            ? $"{own}-{record.Id}"
            : Invariant($"{record.Header.Started.UtcDateTime:yyyyMMdd-HHmmss}-{record.Id}");

    /// <summary>What ISO/IEC 17025, 7.8 asks for and the user has not given.</summary>
    public static IEnumerable<string> Gaps(CalibrationRecord record)
    {
        CertificateFacts facts = record.Header.Facts;
        (string Name, bool IsGiven)[] needed =
        [
            ("the laboratory's name", facts.Laboratory.Name is not null),
            ("the laboratory's address", facts.Laboratory.Address is not null),
            ("where the work was done", facts.Location is not null),
            ("the customer", facts.Customer.Name is not null),
            ("the customer's contact", (facts.Customer.Address ?? facts.Customer.Contact) is not null),
            ("the item's identification", record.Header.Item is not null),
            ("the item's description", facts.Description is not null),
            ("the ambient conditions", Ambient(record).Any()),
            ("the traceability", facts.Traceability is not null),
            ("the standard's certificate", Standards(record).Where(one => one.Role.Contains("reference", StringComparison.Ordinal))
                .All(one => one.Certificate?.Number is not null)),
            ("the reference's uncertainty", !record.Points.Any(point => point.Flags.Any(flag => flag.Code.StartsWith("reference-", StringComparison.Ordinal)))),
            ("who authorises it", facts.AuthorisedBy is not null),
        ];
        return needed.Where(one => !one.IsGiven).Select(one => one.Name);
    }

    internal static IEnumerable<UsedInstrument> Instruments(CalibrationRecord record) =>
        PointTables.States(record).SelectMany(state => state.Record.Points).SelectMany(point => point.Instruments).Distinct();

    internal static IEnumerable<UsedInstrument> Standards(CalibrationRecord record) => Instruments(record).Where(one => one.Role != "item");

    internal static DateTimeOffset Began(CalibrationRecord record) => (record.AsFound ?? record).Header.Started;

    internal static string Day(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-dd}");

    internal static string Day(DateOnly? day) => day?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? Missing;

    internal static string Due(UsedInstrument standard, CalibrationRecord record) =>
        standard.Certificate?.Due < DateOnly.FromDateTime(record.Ended.UtcDateTime)
            ? $"{Day(standard.Certificate.Due)}, OVERDUE"
            : Day(standard.Certificate?.Due);

    internal static IEnumerable<(string Name, string Text)> Ambient(CalibrationRecord record)
    {
        IEnumerable<(string, string)> measured =
            PointTables.States(record).SelectMany(state => state.Record.Points).SelectMany(point => point.Ambient)
            .GroupBy(value => value.Name)
            .Where(values => values.Any(value => value.Value is not null))
            .Select(values =>
            {
                string? unit = values.First(value => value.Value is not null).Unit;
                string span = $"{Notation.Plain(values.Min(value => value.Value), 4, null)} to {Notation.Plain(values.Max(value => value.Value), 4, unit)}";
                int unknown = values.Count(value => value.Value is null);
                return (values.Key, unknown == 0 ? span : $"{span}; not read at {unknown} points");
            });
        return record.Header.Facts.Ambient is { } stated ? measured.Append(("as stated", stated)) : measured;
    }

    internal static string Conformity(CalibrationRecord record)
    {
        string counts = string.Join(", ", record.Points.Where(point => point.Outcome is not null)
            .CountBy(point => point.Outcome!.Value)
            .OrderBy(pair => pair.Key)
            .Select(pair => $"{pair.Value} {PointTables.Verdict(pair.Key)}"));
        string tolerances = string.Join("; ", record.Points.Select(point => point.ToleranceText).OfType<string>().Distinct());
        return record.Outcome is null
            ? "No tolerance was given, so no statement of conformity is made."
            : $"Of {record.Header.Planned} points: {counts}. The tolerance T is ± ({tolerances}), "
                + "with a relative part taken of the reference value.";
    }

    internal static string Uncertainty(CalibrationRecord record)
    {
        string probability = string.Join(
            " or ",
            record.Points.Select(point => point.Uncertainty?.P)
                .OfType<double>()
                .Distinct()
                .Select(Notation.Percent)
                .DefaultIfEmpty("95 %"));
        return $"U is the combined standard uncertainty times the coverage factor k, for a coverage probability of {probability} (JCGM 100:2008). "
            + "Its type A part allows for the correlation between readings. It leaves out the item's own data sheet, "
            + "and its stability after the calibration.";
    }
}
