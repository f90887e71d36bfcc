using System.Globalization;
using Instrument.Core;

namespace Instrument.Simulators.Faults;

/// <summary>
/// A fault and when it strikes, written <c>KIND[,at=N][,every=N][,for=N]</c>. Each N counts readings, or is a time such as 2s.
/// </summary>
public sealed record Fault(FaultKind Kind, Fault.Extent At, Fault.Extent? Every, Fault.Extent For)
{
    public static Fault Parse(string text, string place, IReadOnlyCollection<FaultKind> playable)
    {
        string[] words = text.Split([',', ' ', ':'], StringSplitOptions.RemoveEmptyEntries);
        string[] names = [.. playable.Select(NameOf)];
        int known = Array.IndexOf(names, words.FirstOrDefault()?.ToLowerInvariant());
        if (known < 0)
        {
            throw new InputException(
                $"{place}: this device cannot play the fault '{text}'. {Spelling.Hint(words.FirstOrDefault() ?? "", names)}");
        }

        FaultKind kind = playable.ElementAt(known);
        bool lasts = kind is FaultKind.Late or FaultKind.Burst or FaultKind.Silence or FaultKind.Unplug;
        Extent length = lasts
            ? new Extent(2, IsTime: true)
            : new Extent(kind is FaultKind.Overflow or FaultKind.Unit or FaultKind.Range ? 5 : 1, IsTime: false);
        return words.Skip(1).Aggregate(new Fault(kind, new Extent(20, IsTime: false), null, length), (fault, word) => word.Split('=') switch
        {
            ["at", string value] => fault with { At = Extent.Parse(value, place) },
            ["every", string value] => fault with { Every = Extent.Parse(value, place) },
            ["for", string value] => fault with { For = Extent.Parse(value, place) },
            _ => throw new InputException($"{place}: '{word}' is not part of a fault. Write it as silence,at=100,for=2s,every=1min."),
        });
    }

    public static string NameOf(FaultKind kind) => kind.ToString().ToLowerInvariant();

    public bool BeginsAt(long reading, double interval) => Phase(reading, interval) == 0;

    public bool Covers(long reading, double interval) =>
        Phase(reading, interval) is >= 0 and var phase && phase < Math.Max(1, For.Readings(interval));

    private long Phase(long reading, double interval)
    {
        long since = reading - At.Readings(interval);
        return since > 0 && Every is { } every ? since % Math.Max(1, every.Readings(interval)) : since;
    }

    /// <summary>A number of readings, or of seconds.</summary>
    public readonly record struct Extent(double Amount, bool IsTime)
    {
        public static Extent Parse(string text, string place) =>
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long readings)
            ? new Extent(readings, IsTime: false)
            : new Extent(Duration.ParseSeconds(text, place), IsTime: true);

        public long Readings(double interval) => (long)Math.Round(IsTime ? Amount / interval : Amount);

        public double Seconds(double interval) => IsTime ? Amount : Amount * interval;
    }
}
