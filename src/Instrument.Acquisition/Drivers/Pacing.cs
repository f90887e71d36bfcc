using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>What a profile knows about how fast its instrument can be polled.</summary>
/// <param name="Fastest">The shortest interval to choose when the user names none.</param>
/// <param name="Conversion">Seconds between the conversions of an instrument that runs freely.</param>
/// <param name="ByMeter">The query waits for the next conversion, so the meter's clock can set the pace.</param>
internal sealed record Pacing(double Fastest, double? Conversion, bool ByMeter)
{
    public static readonly IReadOnlyCollection<string> Keys = ["fastest", "conversion", "paced"];

    public static readonly Pacing Default = new(0.02, null, ByMeter: false);

    public static Pacing Read(YamlValue profile) => new(
        profile["fastest"].OptionalSeconds() ?? Default.Fastest, profile["conversion"].OptionalSeconds(), profile["paced"]?.Boolean()
            ?? false);
}
