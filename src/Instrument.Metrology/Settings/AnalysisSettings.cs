using Instrument.Core;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Metrology.Settings;

/// <summary>
/// What a user asked of the analysis, by the names that command-line options and a stand's channel keys share.
/// Some settings are in seconds or hertz, so the options proper wait for the sample interval.
/// </summary>
public sealed record AnalysisSettings
{
    private AnalysisOptions Options { get; init; } = new();

    private KnownAcfSetting? Acf { get; init; }

    private string? TonesInHertz { get; init; }

    private Quantity? Resolution { get; init; }

    private Quantity? Target { get; init; }

    /// <summary>In the order in which they apply: <c>clean</c> sets defaults that the next three override.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["clean", "outliers", "trend", "tones", "method", "p", "acf", "resolution", "target", "midrange", "noise"];

    /// <summary>The settings as they were given.</summary>
    public IReadOnlyList<(string Name, string Text)> Values { get; private init; } = [];

    /// <summary>The same on one line. Checkpoints hold it.</summary>
    public string Given => string.Join(' ', Values.Select(pair => $"{pair.Name}={pair.Text}"));

    /// <summary>Whether a setting means nothing until the sample interval is known.</summary>
    public bool NeedsInterval => TonesInHertz is not null || Acf is { IsInSeconds: true };

    /// <summary>Whether a live channel learns its noise from its own past.</summary>
    public bool LearnsNoise { get; private init; }

    /// <summary>Gives the noise of a long record for a channel's name and unit.</summary>
    public Func<string, string?, LearnedNoise>? NoiseOf { get; init; }

    /// <summary>From names and values as a stand file has them, such as <c>("p", "0.99")</c>.</summary>
    public static AnalysisSettings From(params (string Name, string Text)[] settings)
    {
        Dictionary<string, string> given = settings.ToDictionary(pair => Spelling.Choose(pair.Name, "analysis", Names), pair => pair.Text);
        return Read(name => given.TryGetValue(name, out string? text) ? (text, name) : null);
    }

    /// <summary>These settings with others put over them.</summary>
    public AnalysisSettings OverriddenBy(AnalysisSettings others) => Read(name =>
        others.Values.Concat(Values).FirstOrDefault(pair => pair.Name == name) is (not null, string text) ? (text, $"--{name}") : null)
        with
    { NoiseOf = others.NoiseOf ?? NoiseOf };

    /// <param name="given">The text of a setting and its place for messages, or null where it is absent.</param>
    public static AnalysisSettings Read(Func<string, (string Text, string Place)?> given)
    {
        AnalysisSettings settings = new();
        foreach (string name in Names)
        {
            if (given(name) is var (text, place))
            {
                settings = settings.With(name, text.Trim(), place) with { Values = [.. settings.Values, (name, text.Trim())] };
            }
        }

        return settings;
    }

    /// <summary>
    /// Without an interval, settings that need one are left out; a caller that will never have one calls <see cref="RequireInterval"/>. So
    /// it is with the unit and <see cref="RequireUnit"/>.
    /// </summary>
    public AnalysisOptions For(double? interval, string? unit, string? channel = null) => Options with
    {
        Noise = channel is null ? null : NoiseOf?.Invoke(channel, unit),
        Resolution = Resolution?.FitsSize(unit) == true ? Resolution.SizeIn(unit).Value : null,
        TargetHalfWidth = Target?.FitsSize(unit) == true ? Target.SizeIn(unit).Value : null,
        TargetIsRelative = Target?.FitsSize(unit) == true && Target.SizeIn(unit).IsRelative,
        WriteAmount = Amount,
        SampleInterval = interval,
        Unit = unit,
        KnownAcf = Acf?.For(interval),
        FixedTones = interval is null && TonesInHertz is not null ? [] : Options.FixedTones,
    };

    public void RequireInterval(double? interval)
    {
        if (interval is null && NeedsInterval)
        {
            throw new InputException(
                $"{TonesInHertz ?? Acf!.Place}: a value in seconds or hertz needs the sample interval. Add --interval, "
                + "as --interval 0.1s.");
        }
    }

    /// <summary>Refuses a quantity whose unit does not suit the readings'.</summary>
    public AnalysisSettings RequireUnit(string? unit)
    {
        Resolution?.ChangeIn(unit);
        Target?.SizeIn(unit);
        return this;
    }

    private static string Amount(double value, string? unit) => Notation.Digits(value, 2, unit);

    private static Quantity Size(string text, string place) => Quantity.Parse(text, place).Positive();

    private static double Within(string text, string place, double above, double below, string advice) =>
        Number.TryParse(text, out double value) && value > above && value < below
            ? value
            : throw new InputException($"{place}: '{text}' will not do. {advice}");

    private static bool IsOff(string text) => text.ToUpperInvariant() is "NONE" or "OFF" or "FALSE";

    private static bool IsAutomatic(string text) => text.ToUpperInvariant() is "AUTO" or "ON" or "TRUE";

    private AnalysisSettings With(string name, string text, string place) => name switch
    {
        "resolution" => this with { Resolution = Size(text, place) },
        "target" => this with { Target = Size(text, place) },
        "noise" => this with { LearnsNoise = !IsOff(text) && Spelling.Choose(text, place, "learned", "none") == "learned" },
        "acf" => this with { Acf = IsAutomatic(text) ? null : KnownAcfSetting.Parse(text, place) },
        "tones" when !IsOff(text) && !IsAutomatic(text) => WithTones(text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), place),
        _ => this with { Options = OptionsWith(name, text, place) },
    };

    private AnalysisOptions OptionsWith(string name, string text, string place) => name switch
    {
        "clean" => IsOff(text) || Spelling.Choose(text, place, "auto", "none") == "none" ? AnalysisOptions.NoCleaning : Options,
        "outliers" => Options with
        {
            RemoveOutliers = !IsOff(text),
            OutlierLimit = IsOff(text) || IsAutomatic(text)
                ? null
                : Within(text, place, Math.BitDecrement(2.0), 1e9, "Give auto, none, or a limit of 2 or more standard deviations."),
        },
        "trend" => Options with
        {
            TrendDegree = IsAutomatic(text) ? null : IsOff(text) ? 0 : Spelling.Choose(text, place, "auto", "0", "1", "2", "3")[0] - '0'
        },
        "tones" => Options with { FindTones = IsAutomatic(text) },
        "method" => Options with
        {
            Method = Spelling.Choose(text, place, "calibrated", "ftz", "dorozhovets-warsza") switch
            {
                "calibrated" => IntervalMethod.Calibrated,
                "ftz" => IntervalMethod.Ftz,
                _ => IntervalMethod.DorozhovetsWarsza,
            },
        },
        "p" => Options with { CoverageProbability = Within(text, place, 1e-6, 1 - 1e-12, "Give a probability between 0 and 1, such as 0.95.") },
        _ => Options with { OfferMidrange = Spelling.Choose(text, place, "true", "false", "yes", "no") is "true" or "yes" },
    };

    private AnalysisSettings WithTones(string[] items, string place)
    {
        static bool IsHertz(string item) => item.EndsWith("Hz", StringComparison.OrdinalIgnoreCase);
        double[] frequencies = [.. items.Where(item => !IsAutomatic(item) && !item.Equals("Hz", StringComparison.OrdinalIgnoreCase))
            .Select(item => Within(IsHertz(item) ? item[..^2] : item, place, 0, 1e15, "Give auto, none, or frequencies such as 50,150."))];

        // Cycles a reading end at one half, so anything above is in hertz.
        bool inHertz = items.Any(IsHertz) || frequencies.Any(frequency => frequency > 0.5);
        return this with { Options = Options with { FindTones = items.Any(IsAutomatic), FixedTones = frequencies }, TonesInHertz = inHertz ? place : null };
    }
}
