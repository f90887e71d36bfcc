using System.Globalization;
using Instrument.Metrology.Text;

namespace Instrument.Metrology.Verdicts;

/// <summary>What a channel's result must keep to, in the channel's unit.</summary>
public sealed record Limits
{
    /// <summary>For the mean and the level.</summary>
    public double? Low { get; init; }

    public double? High { get; init; }

    /// <summary>How far back inside the level must come to end an alarm; by default its expanded uncertainty.</summary>
    public double? Hysteresis { get; init; }

    /// <summary>For the expanded uncertainty.</summary>
    public double? MaxU { get; init; }

    /// <summary>Per second, either way.</summary>
    public double? MaxDrift { get; init; }

    /// <summary>Whether <see cref="MaxU"/> is a fraction of the mean. <see cref="At"/> works it out.</summary>
    public bool MaxUIsRelative { get; init; }

    /// <summary>The same for <see cref="MaxDrift"/>.</summary>
    public bool MaxDriftIsRelative { get; init; }

    /// <summary>The value that a result's deviation is given from. It limits nothing by itself.</summary>
    public double? Nominal { get; init; }

    /// <summary>For the readings themselves.</summary>
    public ReadingLimits? Readings { get; init; }

    /// <summary>Seconds without a valid reading; by default five intervals, and at least three seconds.</summary>
    public double? StaleAfter { get; init; }

    /// <summary>Whether the limits judge the run, not the window.</summary>
    public bool OnRun { get; init; }

    public bool AreSet => (Low ?? High ?? MaxU ?? MaxDrift) is not null || Readings is not null;

    /// <summary>With the relative limits as they are for this mean.</summary>
    public Limits At(double? mean) => mean is not double level ? this : this with
    {
        MaxU = MaxUIsRelative ? Absolute(MaxU, level) : MaxU,
        MaxDrift = MaxDriftIsRelative ? Absolute(MaxDrift * 3600, level) / 3600 : MaxDrift,
        MaxUIsRelative = false,
        MaxDriftIsRelative = false,
    };

    /// <summary>The first key that cannot be right, and why; null if there is none.</summary>
    public (string Key, string Problem)? Validate() => this switch
    {
        { Low: double.NaN } => ("low", "is not a number."),
        { High: double.NaN } => ("high", "is not a number."),
        { MaxU: <= 0 or double.NaN } => ("maxU", "must be above zero."),
        { MaxDrift: <= 0 or double.NaN } => ("maxDrift", "must be above zero."),
        { Hysteresis: < 0 } => ("hysteresis", "must not be negative."),
        _ when Low >= High => ("high", "must be above 'low'."),
        _ when 2 * Hysteresis >= High - Low =>
            ("hysteresis", "must be less than half the way from 'low' to 'high', or an alarm could never end."),
        { Readings: { Low: null, High: null } or { Low: double.NaN } or { High: double.NaN } } =>
            ("readings", "give 'low', 'high' or both."),
        _ when Readings?.Low >= Readings?.High => ("readings", "'high' must be above 'low'."),
        _ => null,
    };

    /// <summary>Such as <c>9 to 11 V, U at most 0.1 V</c>. A limit is exact, so it is not rounded.</summary>
    public string Describe(string? unit)
    {
        string? Size(double size, bool isRelative) => isRelative ? Notation.Digits(size * 1e6, 3, "ppm") : Notation.ExactSize(size, unit);
        string?[] parts =
        [
            Band(Low, High, unit),
            MaxU is { } u ? $"U at most {Size(u, MaxUIsRelative)}" : null,
            MaxDrift is { } drift ? $"drift at most {Size(drift * 3600, MaxDriftIsRelative)} per hour" : null,
            Readings is { } readings ? $"readings {readings.Describe(unit)}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    // Four digits keep the limit from changing with every reading.
    private static double? Absolute(double? share, double level) =>
        double.Parse(FormattableString.Invariant($"{share * Math.Abs(level):G4}"), CultureInfo.InvariantCulture);

    internal static string? Band(double? low, double? high, string? unit) => (low, high) switch
    {
        (double from, double to) => $"{Notation.Exact(from, null)} to {Notation.Exact(to, unit)}",
        (double from, null) => $"at least {Notation.Exact(from, unit)}",
        (null, double to) => $"at most {Notation.Exact(to, unit)}",
        _ => null,
    };
}

/// <summary>Limits on single readings, before any cleaning. An overload counts as outside.</summary>
/// <param name="Low">The lowest allowed.</param>
/// <param name="High">The highest allowed.</param>
/// <param name="For">The seconds for which readings must stay outside to break the limit; with 0, one reading does.</param>
public sealed record ReadingLimits(double? Low, double? High, double For = 0)
{
    public bool IsOutside(double reading) => reading < Low || reading > High || double.IsInfinity(reading);

    public string Describe(string? unit) =>
        Limits.Band(Low, High, unit) + (For > 0 ? $" but for less than {Notation.Exact(For, "s")} at a time" : "");
}
