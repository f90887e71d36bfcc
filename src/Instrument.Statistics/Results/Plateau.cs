namespace Instrument.Statistics;

/// <summary>One level of a stepped record.</summary>
/// <param name="From">The first reading of its settled part, counted from 0 with holes included.</param>
/// <param name="To">The last.</param>
/// <param name="N">The number of readings used.</param>
/// <param name="Mean">Their cleaned mean.</param>
/// <param name="Interval">The interval around that mean; null if they are constant.</param>
/// <param name="Settled">False if the level was still moving at its end. The interval then includes what it had left to go.</param>
public sealed record Plateau(int From, int To, long N, double Mean, Interval? Interval, bool Settled)
{
    /// <summary>The set point that held, where set points were given.</summary>
    public double? SetPoint { get; init; }
}
