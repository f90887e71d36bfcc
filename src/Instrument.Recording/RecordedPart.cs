using Instrument.Core.Readings;
using Instrument.Core.Time;

namespace Instrument.Recording;

/// <summary>A stretch of a channel's recording with one setup, one instrument, one item and one rate.</summary>
/// <param name="Period">Closed around its readings.</param>
/// <param name="Series">Its setup.</param>
/// <param name="Cause">What ended the part before it; null for the first.</param>
public sealed record RecordedPart(Period Period, Series Series, RunCause? Cause)
{
    // A measured interval says little about a shorter stretch.
    private const long MinSpanForRate = 2 * UnixTime.Second;

    public string? Item { get; init; }

    /// <summary>What the channel's device called itself.</summary>
    public string? Identity { get; init; }

    /// <summary>The parts that hold readings of a period, oldest first.</summary>
    /// <param name="recording">The recording.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="period">The period.</param>
    /// <param name="inputs">The channels that a derived one rests on.</param>
    public static List<RecordedPart> Find(RecordingReader recording, string channel, Period period, IEnumerable<string>? inputs = null)
    {
        List<BlockSequence> sequences = recording.Sequences(channel, period);
        Provenance provenance = recording.Provenance;
        IEnumerable<string> devices = (inputs ?? []).Append(channel).SelectMany(recording.Devices).Distinct();
        List<(DateTimeOffset Time, RunCause Cause)> changes =
        [
            .. ChangesBetween(sequences),
            .. provenance.Items.Skip(1).Select(item => (item.Since, RunCause.Item)),
            .. devices.SelectMany(device => provenance.Identities(device).Skip(1)).Select(label => (label.Since, RunCause.Instrument)),
        ];
        changes.RemoveAll(change => change.Time <= period.From || change.Time >= period.To);
        changes.Sort();

        List<RecordedPart> parts = [];
        RunCause? cause = null;
        for (int index = 0; index <= changes.Count; index++)
        {
            Period between =
                new(index == 0 ? period.From : changes[index - 1].Time, index < changes.Count ? changes[index].Time : period.To);
            if (recording.Extent([channel], between) is { From: { } from } extent && recording.SeriesIn(channel, extent) is { } series)
            {
                cause = parts.Count == 0 ? null : series != parts[^1].Series ? RunCause.Setup : cause;
                parts.Add(new(extent, series, cause)
                {
                    Item = Provenance.At(provenance.Items, from),
                    Identity = Provenance.At(provenance.Identities(series.Device), from),
                });
                cause = null;
            }

            cause ??= index < changes.Count ? changes[index].Cause : null;
        }

        return parts;
    }

    private static IEnumerable<(DateTimeOffset, RunCause)> ChangesBetween(List<BlockSequence> sequences)
    {
        BlockSequence? timed = null;
        foreach ((int index, BlockSequence sequence) in sequences.Index())
        {
            bool hasRate = sequence.Interval is not null && sequence.LastTime - sequence.FirstTime >= MinSpanForRate;
            bool isFarOff = sequence.Interval / timed?.Interval is < 0.5 or > 2;
            if (index > 0 && sequence.Series != sequences[index - 1].Series)
            {
                timed = null;
                yield return (UnixTime.ToTime(sequence.FirstTime), RunCause.Setup);
            }
            else if (isFarOff || (hasRate && RunBegan.RatesDiffer(sequence.Interval, timed?.Interval)))
            {
                timed = sequence;
                yield return (UnixTime.ToTime(sequence.FirstTime), RunCause.Rate);
            }

            timed = hasRate || timed is null ? sequence : timed;
        }
    }
}

/// <summary>The blocks of one series under one numbering of slots, with the interval that was last known.</summary>
internal sealed record BlockSequence(Series Series, long FirstTime, long LastTime, double? Interval);
