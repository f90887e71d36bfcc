using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Verdicts;

namespace Instrument.Metrology.Settings;

/// <summary>Reads a channel's <c>limits</c> key.</summary>
public static class LimitsReader
{
    public static IReadOnlyCollection<string> Keys { get; } =
        ["low", "high", "hysteresis", "maxU", "maxDrift", "readings", "staleAfter", "view"];

    public static IReadOnlyCollection<string> ReadingKeys { get; } = ["low", "high", "for"];

    public static Limits Read(YamlValue section)
    {
        section.AllowKeys(Keys);
        Limits limits = new()
        {
            Low = section["low"]?.Number(),
            High = section["high"]?.Number(),
            Hysteresis = section["hysteresis"]?.NotNegative(),
            MaxU = section["maxU"]?.Positive(),
            MaxDrift = section["maxDrift"] is { } drift ? ParseDrift(drift.Text(), drift.Place) : null,
            Readings = section["readings"] is { } readings ? ReadReadings(readings.AllowKeys(ReadingKeys)) : null,
            StaleAfter = section["staleAfter"]?.Seconds(),
            OnRun = section["view"]?.Choice("window", "run") == "run",
        };
        return limits.Validate() is var (key, problem) ? throw section.Required(key).Error(problem) : limits;
    }

    /// <summary>A rate such as 2e-6/h or 0.1/10min, per second. The time is required: a guess could be wrong by 3600.</summary>
    public static double ParseDrift(string text, string place)
    {
        if (text.Split('/', StringSplitOptions.TrimEntries) is [string amount, [_, ..] time]
            && Number.TryParse(amount, out double change)
            && change > 0
            && Duration.TryParseSeconds(char.IsLetter(time[0]) ? $"1{time}" : time, out double seconds))
        {
            return change / seconds;
        }

        throw new InputException($"{place}: '{text}' is not a rate of drift. Write it with its time, as 2e-6/h or 0.1/min.");
    }

    private static ReadingLimits ReadReadings(YamlValue section) =>
        new(section["low"]?.Number(), section["high"]?.Number(), section["for"] is { } time && time.Text() is not ("0" or "0s") ? time.Seconds() : 0);
}
