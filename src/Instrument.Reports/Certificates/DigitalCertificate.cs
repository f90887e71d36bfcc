using System.Xml.Linq;
using Instrument.Core.Text;
using Instrument.Core.Units;
using Instrument.Metrology.Calibration;
using static System.FormattableString;
using static Instrument.Reports.Certificates.CertificateText;

namespace Instrument.Reports.Certificates;

/// <summary>A calibration as the PTB's digital calibration certificate, schema 3.3.0.</summary>
public static class DigitalCertificate
{
    private static readonly XNamespace Dcc = "https://ptb.de/dcc";
    private static readonly XNamespace Si = "https://ptb.de/si";

    private static readonly Dictionary<string, string> Units = new()
    {
        ["V"] = @"\volt",
        ["A"] = @"\ampere",
        ["Ω"] = @"\ohm",
        ["W"] = @"\watt",
        ["Hz"] = @"\hertz",
        ["s"] = @"\second",
        ["m"] = @"\metre",
        ["g"] = @"\gram",
        ["N"] = @"\newton",
        ["Pa"] = @"\pascal",
        ["K"] = @"\kelvin",
        ["°C"] = @"\degreecelsius",
        ["F"] = @"\farad",
        ["H"] = @"\henry",
        ["T"] = @"\tesla",
        ["J"] = @"\joule",
        ["S"] = @"\siemens",
        ["%"] = @"\percent",
        ["bar"] = @"\bar",
    };

    private static readonly Dictionary<int, string> Prefixes = new()
    {
        [-12] = @"\pico",
        [-9] = @"\nano",
        [-6] = @"\micro",
        [-3] = @"\milli",
        [-2] = @"\centi",
        [0] = "",
        [2] = @"\hecto",
        [3] = @"\kilo",
        [6] = @"\mega",
        [9] = @"\giga",
    };

    public static string Xml(CalibrationRecord record)
    {
        XElement root = E(
            "digitalCalibrationCertificate",
            new XAttribute(XNamespace.Xmlns + "si", Si),
            new XAttribute("schemaVersion", "3.3.0"),
            Administration(record),
            E("measurementResults", PointTables.States(record).Select(state => Results(state.Name, state.Record))));
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";
    }

    private static XElement E(string name, params object?[] content) => new(Dcc + name, content);

    private static XElement Text(string name, string? text) => E(name, E("content", new XAttribute("lang", "en"), Plain(text)));

    // XML cannot hold control characters, and the schema wants no space at either end.
    private static string Plain(string? text) => PlainText.OneLine(text ?? Missing).Trim();

    private static XAttribute Type(string name) => new("refType", name);

    private static XElement Administration(CalibrationRecord record)
    {
        CertificateFacts facts = record.Header.Facts;
        string? gaps = Gaps(record).Any() ? $"Not ready to issue. Missing: {string.Join("; ", Gaps(record))}." : null;
        string? unfinished =
            record.IsComplete ? null : $"Unfinished: only {record.Points.Count} of {record.Header.Planned} points were measured.";
        string?[] statements =
        [
            unfinished,
            gaps,
            $"Traceability: {facts.Traceability ?? Missing}",
            $"Place of calibration: {facts.Location ?? Missing}",
            Uncertainty(record),
            "The results relate only to this item, as it was at the time.", facts.Remarks,
        ];
        return E(
            "administrativeData",
            E("dccSoftware", E("software", Text("name", "Instrument"), E("release", record.Header.Program))),
            E(
                "coreData",

                // ZZ is the code for an unknown country.
                E("countryCodeISO3166_1", facts.Country ?? "ZZ"),
                E("usedLangCodeISO639_1", "en"),
                E("mandatoryLangCodeISO639_1", "en"),
                E("uniqueIdentifier", Plain(Number(record))),
                facts.Received is null ? null : E("receiptDate", Day(facts.Received)),
                E("beginPerformanceDate", Day(Began(record))),
                E("endPerformanceDate", Day(record.Ended)),
                E("performanceLocation", facts.Location switch { "laboratory" or "customer" => facts.Location, _ => "other" }),
                E("issueDate", Day(record.Ended))),
            E("items", E("item", Text("name", facts.Description), Identifications("other", record.Header.Item))),
            E("calibrationLaboratory", Contact("contact", facts.Laboratory)),
            E("respPersons", E("respPerson", E("person", Text("name", facts.AuthorisedBy)))),
            Contact("customer", facts.Customer),
            E("statements", statements.OfType<string>().Select(text => E("statement", Text("declaration", text)))));
    }

    private static XElement Identifications(string issuer, string? value) =>
        E("identifications", E("identification", E("issuer", issuer), E("value", Plain(value))));

    private static XElement Contact(string name, Party party) =>
        E(
            name,
            Text("name", party.Name),
            E("location", Text("further", string.Join(", ", new[] { party.Address ?? Missing, party.Contact }.OfType<string>()))));

    private static XElement Results(string name, CalibrationRecord record) => E(
        "measurementResult",
        Text("name", $"Results {name}"),
        E(
            "usedMethods",
            E("usedMethod", Text("name", record.Header.Facts.Method ?? "Comparison"), Text("description", record.Header.Procedure))),
        Standards(record).Any() ? E("measuringEquipments", Standards(record).Select(one => Equipment(one, record))) : null,
        Ambient(record).Any()
            ? E(
                "influenceConditions",
                Ambient(record).Select(one => E("influenceCondition", Text("name", one.Name), E("data", Text("text", one.Text)))))
            : null,
        E(
            "results",
            record.Points.Select((point, index) => E("result", Text("name", $"Point {index + 1}"), E("data", Quantities(point))))
                .DefaultIfEmpty(
            E("result", Text("name", "No point"), E("data", Text("text", "No point was measured."))))),
        E("measurementMetaData", E(
            "metaData",
            Type("basic_conformity"),
            Text("declaration", record.Outcome is null ? Conformity(record) : $"{Conformity(record)} {record.Header.Rule.Text}"),
            Verdict(record.Outcome))));

    private static XElement Equipment(UsedInstrument one, CalibrationRecord record) => E(
        "measuringEquipment",
        Text("name", $"{one.Title} ({one.Role})"),
        Text("description", $"Certificate: {one.Certificate?.Number ?? Missing}. Due: {Due(one, record)}."),
        Identifications("manufacturer", one.Identity));

    private static IEnumerable<XElement?> Quantities(CalibrationPoint point) =>
    [
        Quantity("Reference value", "basic_referenceValue", point.Reference, point.ReferenceUnit, point.ReferenceUncertainty),
        Quantity("Reading", "basic_measuredValue", point.Reading, point.Unit, point.Error is null ? point.Uncertainty : null),
        Quantity(
            "Error",
            "basic_measurementError",
            point.Error,
            point.Unit,
            point.Uncertainty,
            point.Tolerance is null ? null : Judgement(point)),
        Text("text", point.Flags.Count == 0 ? "No remarks." : string.Join(' ', point.Flags.Select(flag => flag.Text))),
    ];

    private static XElement Judgement(CalibrationPoint point) => E("measurementMetaData", E(
        "metaData",
        Type("basic_conformity"),
        Text("declaration", PointTables.Verdict(point.Outcome)),
        Verdict(point.Outcome),
        E(
            "data",
            Quantity("Lower tolerance limit", "basic_toleranceLimitLower", -point.Tolerance, point.Unit),
            Quantity("Upper tolerance limit", "basic_toleranceLimitUpper", point.Tolerance, point.Unit),
            Quantity(
                "Lower acceptance limit",
                "basic_acceptanceLimitLower",
                point.AcceptanceLimit >= 0 ? -point.AcceptanceLimit : null,
                point.Unit),
            Quantity(
                "Upper acceptance limit",
                "basic_acceptanceLimitUpper",
                point.AcceptanceLimit >= 0 ? point.AcceptanceLimit : null,
                point.Unit))));

    private static XElement? Verdict(Outcome? outcome) => outcome is null ? null : E("conformity", outcome switch
    {
        Outcome.Pass => "pass",
        Outcome.ConditionalPass => "conditionalPass",
        Outcome.ConditionalFail => "conditionalFail",
        Outcome.Fail => "fail",
        _ => "noPass",
    });

    private static XElement? Quantity(
        string name, string type, double? value, string? unit, PointUncertainty? stated = null, XElement? metadata = null) =>
        value is null ? null : E("quantity", Type(type), Text("name", name), new XElement(
            Si + "real",
            new XElement(Si + "value", value),
            new XElement(Si + "unit", UnitOf(unit)),
            stated is null ? null : new XElement(Si + "measurementUncertaintyUnivariate", new XElement(
                Si + "expandedMU",
                new XElement(Si + "valueExpandedMU", stated.HalfWidth),
                new XElement(Si + "coverageFactor", Invariant($"{Math.Max(1, stated.K):0.000}")),
                new XElement(Si + "coverageProbability", Invariant($"{stated.P:0.0###}"))))), metadata);

    // D-SI writes a unit that it does not know behind a bar.
    private static string UnitOf(string? unit) => UnitTable.Split(unit ?? "") switch
    {
        { Base: "" } => "|unknown",
        { Base: "g", Exponent: 3 } => @"\kilogram",
        var (symbol, exponent) when Units.TryGetValue(symbol, out string? name) && Prefixes.TryGetValue(exponent, out string? prefix) =>
            prefix + name,
        _ => $"|{string.Concat(unit!.Where(letter => !char.IsWhiteSpace(letter) && !char.IsControl(letter)))}",
    };
}
