using Instrument.Service.Alarms;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Measuring;

/// <summary>The result of one measurement of one channel.</summary>
internal sealed record MeasuredResult : ChannelResult
{
    public MeasuredResult(string name, string? unit, Analysis analysis)
        : base(name, unit, analysis)
    {
    }

    /// <summary>When the last reading was taken.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>Every reading up to the last one used: invalid ones, and those passed over while settling, included.</summary>
    public long Received { get; init; }

    /// <summary>Readings up to there that never came.</summary>
    public long Lost { get; init; }

    /// <summary>Whether the measurement ended as it was asked to.</summary>
    public bool Reached => Shortfall is null;

    /// <summary>Why it did not.</summary>
    public string? Shortfall { get; init; }

    public Conformity? Conformity { get; init; }
}
