using Instrument.Statistics;

namespace Instrument.Metrology.Results;

/// <summary>One channel's slots, for a <see cref="CorrelationTable"/>.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Slots">Its readings, NaN in a hole.</param>
/// <param name="Options">How to clean them, and their interval.</param>
/// <param name="End">The time of the last slot, in seconds on a clock that the channels share.</param>
public sealed record TimedSlots(string Name, ReadOnlyMemory<double> Slots, AnalysisOptions Options, double? End);

/// <summary>The correlation of the type A errors of channels' means, pair by pair over the time that both cover.</summary>
/// <param name="Channels">The names of the rows and columns.</param>
/// <param name="R">Null where a channel does not vary, or the two share too few readings.</param>
/// <param name="NoiseLimit">What chance alone stays within 95 % of the time.</param>
public sealed record CorrelationTable(
    IReadOnlyList<string> Channels, IReadOnlyList<IReadOnlyList<double?>> R, IReadOnlyList<IReadOnlyList<double?>> NoiseLimit)
{
    public const int MaxChannels = 64;

    public static CorrelationTable From(IEnumerable<TimedSlots> channels)
    {
        TimedSlots[] used = [.. channels.Take(MaxChannels)];
        TimedRecord[] records = [.. used.Select(channel => new TimedRecord(channel.Slots.Span, channel.Options, channel.End))];
        CorrelationEstimate?[][] lower =
            [.. records.Select((one, row) => records.Take(row).Select(one.CorrelationWith).Append(new(1, 0)).ToArray())];
        return new([.. used.Select(channel => channel.Name)], Square(pair => pair.R), Square(pair => pair.NoiseLimit));

        double?[][] Square(Func<CorrelationEstimate, double> part) =>
        [
            .. records.Select((_, row) => records
                .Select((_, column) => lower[Math.Max(row, column)][Math.Min(row, column)] is { } pair ? part(pair) : (double?)null)
                .ToArray()),
        ];
    }
}
