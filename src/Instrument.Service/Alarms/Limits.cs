using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Alarms;

/// <summary>What a channel's result must keep to, in the channel's unit.</summary>
internal sealed record Limits
{
    public static readonly string[] Keys = ["low", "high", "hysteresis", "maxU", "maxDrift", "staleAfter", "view"];

    public double? Low { get; init; }

    public double? High { get; init; }

    /// <summary>How far back inside the mean must come to end an alarm; by default its expanded uncertainty.</summary>
    public double? Hysteresis { get; init; }

    public double? MaxU { get; init; }

    /// <summary>Per second, either way.</summary>
    public double? MaxDrift { get; init; }

    /// <summary>Seconds without a valid reading; by default five intervals, and at least three seconds.</summary>
    public double? StaleAfter { get; init; }

    /// <summary>Whether the limits judge the run, not the window.</summary>
    public bool OnRun { get; init; }

    public bool AreSet => (Low ?? High ?? MaxU ?? MaxDrift) is not null;

    /// <summary>The expanded uncertainty that every limit and guard band works with: the combined one where there is a budget.</summary>
    public static double? UncertaintyInForce(Analysis result) => result is BudgetedAnalysis { Budget: { } budget } ? budget.HalfWidth : result.Interval?.HalfWidth;

    public static Limits Read(YamlValue? section)
    {
        Limits limits = section?.AllowKeys(Keys) is null ? new() : new()
        {
            Low = section["low"]?.Number(),
            High = section["high"]?.Number(),
            Hysteresis = section["hysteresis"]?.NotNegative(),
            MaxU = section["maxU"]?.Positive(),
            MaxDrift = section["maxDrift"] is { } drift ? ParseDrift(drift.Text(), drift.Place) : null,
            StaleAfter = section["staleAfter"]?.Seconds(),
            OnRun = section["view"]?.Choice("window", "run") == "run",
        };
        return limits.Low >= limits.High ? throw section!.Required("high").Error("must be above 'low'.")
            : 2 * limits.Hysteresis >= limits.High - limits.Low ? throw section!.Required("hysteresis").Error("must be less than half the way from 'low' to 'high', or an alarm could never end.")
            : limits;
    }

    /// <summary>A rate such as 2e-6/h or 0.1/10min, per second. The time is required: a guess could be wrong by 3600.</summary>
    public static double ParseDrift(string text, string place) =>
        text.Split('/', StringSplitOptions.TrimEntries) is [string amount, [_, ..] time] && Number.TryParse(amount, out double change) && change > 0
        && Duration.TryParseSeconds(char.IsLetter(time[0]) ? $"1{time}" : time, out double seconds)
            ? change / seconds
            : throw new InputException($"{place}: '{text}' is not a rate of drift. Write it with its time, as 2e-6/h or 0.1/min.");
}
