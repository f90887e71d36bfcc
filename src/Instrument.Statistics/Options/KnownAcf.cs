using System.Globalization;

namespace Instrument.Statistics;

/// <summary>An autocorrelation that is known beforehand, and so need not be estimated from the record.</summary>
public sealed class KnownAcf
{
    private readonly Func<long, double> _at;
    private readonly string _description;

    private KnownAcf(string description, long lastLag, Func<long, double> at)
    {
        _description = description;
        LastLag = lastLag;
        _at = at;
    }

    /// <summary>Independent readings, which gives the classical interval.</summary>
    public static KnownAcf Independent { get; } = new("independent", 0, _ => 0);

    /// <summary>The autocorrelation is zero beyond this lag.</summary>
    public long LastLag { get; }

    /// <summary>White noise through a moving average of so many readings.</summary>
    public static KnownAcf MovingAverage(int length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1);
        return new($"moving average of {length}", length - 1, lag => 1 - ((double)lag / length));
    }

    /// <summary>White noise through a first-order low-pass with this time constant, in readings.</summary>
    public static KnownAcf FirstOrder(double timeConstant)
    {
        if (!(double.IsFinite(timeConstant) && timeConstant > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(timeConstant), timeConstant, "The time constant must be above zero.");
        }

        string description = FormattableString.Invariant($"first order, {timeConstant} readings");
        return new(description, (long)Math.Min(36 * timeConstant, 1e18), lag => Math.Exp(-lag / timeConstant));
    }

    /// <summary>
    /// Values from lag 1 on (a leading 1 is taken as lag 0). Their tail is noise if they were estimated, so they are cut at their first
    /// zero.
    /// </summary>
    public static KnownAcf FromValues(IEnumerable<double> values)
    {
        double[] given = [.. values];
        if (!given.All(value => Math.Abs(value) <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(values), "An autocorrelation lies between -1 and 1.");
        }

        double[] kept = [.. given.Skip(given is [1, ..] ? 1 : 0).TakeWhile(value => value > 0)];
        string listed = string.Join(' ', kept.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        return new($"values {listed}", kept.Length, lag => kept[lag - 1]);
    }

    /// <summary>The autocorrelation in words.</summary>
    public override string ToString() => _description;

    /// <summary>The autocorrelation at a lag from 1 to <see cref="LastLag"/>.</summary>
    public double At(long lag) => _at(lag);
}
