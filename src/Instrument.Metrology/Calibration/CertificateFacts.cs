using Instrument.Core.Yaml;

namespace Instrument.Metrology.Calibration;

/// <summary>A laboratory or a customer. What the user has not given is null.</summary>
public sealed record Party(string? Name = null, string? Address = null, string? Contact = null);

/// <summary>What a certificate says that no instrument can. What the user has not given is null, and is marked as missing.</summary>
public sealed record CertificateFacts
{
    public static readonly string[] Keys =
        ["laboratory", "customer", "item", "number", "method", "location", "traceability", "remarks", "operator"];
    public static readonly string[] LaboratoryKeys = ["name", "address", "contact", "country", "logo", "authorisedBy"];

    private const int MaxLogoBytes = 500_000;

    public Party Laboratory { get; init; } = new();

    /// <summary>ISO 3166 code of two letters.</summary>
    public string? Country { get; init; }

    /// <summary>As a data: address.</summary>
    public string? Logo { get; init; }

    public string? AuthorisedBy { get; init; }

    public string? Operator { get; init; }

    public Party Customer { get; init; } = new();

    public string? Description { get; init; }

    public string? Condition { get; init; }

    public DateOnly? Received { get; init; }

    /// <summary>The laboratory's own number for the certificate.</summary>
    public string? Number { get; init; }

    public string? Method { get; init; }

    public string? Location { get; init; }

    public string? Traceability { get; init; }

    public string? Remarks { get; init; }

    /// <summary>The stand file's words on the ambient conditions.</summary>
    public string? Ambient { get; init; }

    public static CertificateFacts Read(YamlValue plan)
    {
        YamlValue? lab =
            (plan["laboratory"] is { IsMap: false } file ? YamlFile.Load(file.FullPath()) : plan["laboratory"])?.AllowKeys(LaboratoryKeys);
        YamlValue? item =
            plan["item"] is { IsMap: true } described ? described.AllowKeys("id", "description", "condition", "received") : null;
        YamlValue? customer = plan["customer"];
        return new()
        {
            Laboratory = PartyOf(lab),
            Country = lab?["country"] is { } country ? CountryOf(country) : null,
            Logo = lab?["logo"] is { } logo ? LogoOf(logo) : null,
            AuthorisedBy = TextOf(lab?["authorisedBy"]),
            Operator = TextOf(plan["operator"]),
            Customer = customer is { IsMap: false } ? new(TextOf(customer)) : PartyOf(customer?.AllowKeys("name", "address", "contact")),
            Description = TextOf(item?["description"]),
            Condition = TextOf(item?["condition"]),
            Received = item?["received"] is { } day ? YamlScalars.Date(day.Text(), day.Error) : null,
            Number = plan["number"]?.Name(),
            Method = TextOf(plan["method"]),
            Location = TextOf(plan["location"]),
            Traceability = TextOf(plan["traceability"]),
            Remarks = TextOf(plan["remarks"]),
        };
    }

    private static string? TextOf(YamlValue? value) => value?.Text().Trim() is { Length: > 0 } text ? text : null;

    private static Party PartyOf(YamlValue? party) => new(TextOf(party?["name"]), TextOf(party?["address"]), TextOf(party?["contact"]));

    private static string CountryOf(YamlValue value) =>
        value.Text() is [>= 'A' and <= 'Z', >= 'A' and <= 'Z']
            ? value.Text()
            : throw value.Error("expected a code of two capitals, such as DE.");

    private static string LogoOf(YamlValue value)
    {
        string type = Path.GetExtension(value.Text()).ToUpperInvariant() switch
        {
            ".PNG" => "png",
            ".JPG" or ".JPEG" => "jpeg",
            ".SVG" => "svg+xml",
            _ => throw value.Error("name a .png, .jpg or .svg file."),
        };
        return new FileInfo(value.FullPath()) is { Exists: true, Length: <= MaxLogoBytes } file
            ? $"data:image/{type};base64,{Convert.ToBase64String(File.ReadAllBytes(file.FullName))}"
            : throw value.Error($"{value.FullPath()} is missing, or larger than {MaxLogoBytes / 1000} kB.");
    }
}
