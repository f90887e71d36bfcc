using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;

namespace Instrument.Metrology.Settings;

/// <summary>Reads a channel's <c>limits</c> key.</summary>
public static class LimitsReader
{
    public static IReadOnlyCollection<string> Keys { get; } =
        ["low", "high", "nominal", "tolerance", "hysteresis", "maxU", "maxDrift", "readings", "staleAfter", "view"];

    public static IReadOnlyCollection<string> ReadingKeys { get; } = ["low", "high", "for"];

    /// <param name="section">The key.</param>
    /// <param name="unit">The channel's, if known.</param>
    public static Limits Read(YamlValue section, string? unit = null)
    {
        section.AllowKeys(Keys);
        Limits limits = FromText(name => section[name] is { } value ? (value.Text(), $"{value.Place}: {name}") : null, unit) with
        {
            Hysteresis = section["hysteresis"] is { } hysteresis ? Quantity.Read(hysteresis).ChangeIn(unit) : null,
            Readings = section["readings"] is { } readings ? ReadReadings(readings.AllowKeys(ReadingKeys), unit) : null,
            StaleAfter = section["staleAfter"]?.Seconds(),
            OnRun = section["view"]?.Choice("window", "run") == "run",
        };
        return limits.Validate() is var (key, problem) ? throw (section[key] ?? section).Error(problem) : limits;
    }

    /// <summary>The limits that a stand's keys and a command's options share. They are not yet validated.</summary>
    /// <param name="given">The text of a key and its place for messages, or null where it is absent.</param>
    /// <param name="unit">The channel's, if known.</param>
    public static Limits FromText(Func<string, (string Text, string Place)?> given, string? unit)
    {
        Quantity? Typed(string name) => given(name) is var (text, place) ? Quantity.Parse(text, place) : null;
        (double? nominal, Quantity? tolerance) = (Typed("nominal")?.ValueIn(unit), Typed("tolerance")?.Positive());
        if (tolerance is not null && (nominal is null || (given("low") ?? given("high")) is not null))
        {
            throw new InputException($"{tolerance.Place}: a tolerance goes with a nominal value, and in place of low and high.");
        }

        double? reach = tolerance?.SizeIn(unit).At(nominal!.Value) is 0
            ? throw new InputException($"{tolerance!.Place}: {tolerance} of zero is no tolerance. Give it in the readings' unit.")
            : tolerance?.SizeIn(unit).At(nominal!.Value);
        (Size? maxU, Size? drift) = (Typed("maxU")?.SizeIn(unit), given("maxDrift") is var (rate, at) ? Rates.Parse(rate, at, unit) : null);
        return new()
        {
            Nominal = nominal,
            Low = (nominal - reach) ?? Typed("low")?.ValueIn(unit),
            High = (nominal + reach) ?? Typed("high")?.ValueIn(unit),
            MaxU = maxU?.Value,
            MaxUIsRelative = maxU?.IsRelative ?? false,
            MaxDrift = drift?.Value,
            MaxDriftIsRelative = drift?.IsRelative ?? false,
        };
    }

    private static ReadingLimits ReadReadings(YamlValue section, string? unit)
    {
        double? Value(string key) => section[key] is { } value ? Quantity.Read(value).ValueIn(unit) : null;
        return new(Value("low"), Value("high"), section["for"] is { } time && time.Text() is not ("0" or "0s") ? time.Seconds() : 0);
    }
}
