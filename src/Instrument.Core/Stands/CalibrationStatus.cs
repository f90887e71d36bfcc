using Instrument.Core.Yaml;

namespace Instrument.Core.Stands;

/// <summary>An instrument's calibration certificate.</summary>
public sealed record CalibrationStatus(string? Number, DateOnly? Date, DateOnly? Due)
{
    public static readonly string[] Keys = ["number", "date", "due"];

    public static CalibrationStatus Read(YamlValue value)
    {
        CalibrationStatus certificate = new(value.AllowKeys(Keys)["number"]?.Name(), value["date"]?.Date(), value["due"]?.Date());
        return certificate.Due < certificate.Date
            ? throw value.Required("due").Error("is earlier than the certificate's date.")
            : certificate;
    }
}
