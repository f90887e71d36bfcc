using Instrument.Core.Yaml;

namespace Instrument.Service.Configuration;

/// <summary>An instrument's calibration certificate.</summary>
internal sealed record Certificate(string? Number, DateOnly? Date, DateOnly? Due)
{
    public static readonly string[] Keys = ["number", "date", "due"];

    public static Certificate Read(YamlValue value)
    {
        Certificate certificate = new(value.AllowKeys(Keys)["number"]?.Name(), value["date"]?.Date(), value["due"]?.Date());
        return certificate.Due < certificate.Date ? throw value.Required("due").Error("is earlier than the certificate's date.") : certificate;
    }
}
