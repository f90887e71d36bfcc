using Instrument.Core;
using Instrument.Statistics;

namespace Instrument.Metrology.Settings;

/// <summary>
/// A known autocorrelation as users write it: <c>independent</c>, <c>ma:10</c>, <c>tau:0.5s</c>, <c>tau:8</c> or <c>0.8,0.5,0.2</c>.
/// </summary>
internal sealed record KnownAcfSetting(string Place, KnownAcf? Fixed, double Seconds)
{
    public bool IsInSeconds => Fixed is null;

    public static KnownAcfSetting Parse(string text, string place)
    {
        InputException Wrong() => new(
            $"{place}: '{text}' is not an ACF. Give independent, ma:M for a moving average of M readings, " +
            "tau:T for a time constant (tau:0.5s, or tau:8 in readings), or values from lag 1 such as 0.8,0.5,0.2.");
        return text.Split([':', '='], 2, StringSplitOptions.TrimEntries) switch
        {
            ["independent"] => new(place, KnownAcf.Independent, 0),
            ["ma", var length] when int.TryParse(length, out int m) && m >= 1 => new(place, KnownAcf.MovingAverage(m), 0),
            ["tau", var time] when Number.TryParse(time, out double readings) && readings > 0 => new(place, KnownAcf.FirstOrder(readings), 0),
            ["tau", var time] when Duration.TryParseSeconds(time, out double seconds) => new(place, null, seconds),
            [var list] => new(place, KnownAcf.FromValues([.. list.Split(',').Select(item =>
                Number.TryParse(item, out double r) && Math.Abs(r) <= 1 ? r : throw Wrong())]), 0),
            _ => throw Wrong(),
        };
    }

    public KnownAcf? For(double? interval) => Fixed ?? (interval is double step ? KnownAcf.FirstOrder(Seconds / step) : null);
}
