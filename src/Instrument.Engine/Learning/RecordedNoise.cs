using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Recording;

namespace Instrument.Engine.Learning;

/// <summary>A channel's last recorded readings under one setup, instrument and rate, for learning its noise after a restart.</summary>
internal sealed record RecordedNoise(Series Series, double? Interval, DateTimeOffset Since, IReadOnlyList<ReadOnlyMemory<double>> Stretches)
{
    public static RecordedNoise? Read(RecordingReader recording, string channel)
    {
        Period all = new(null, null);
        if (recording.Extent([channel], all)?.To is not { } end || recording.IntervalIn(channel, all) is not double interval)
        {
            return null;
        }

        List<RecordedPart> parts =
            RecordedPart.Find(recording, channel, new(end.AddSeconds(-Math.Min(ChannelNoise.Capacity * interval, 3e8)), end));
        int first = Math.Max(parts.FindLastIndex(part => part.Cause is RunCause.Setup or RunCause.Instrument or RunCause.Rate), 0);
        RecordedChannel[] read =
            [.. parts.Skip(first).Select(part => RecordedChannel.Read(recording, channel, part.Period)).OfType<RecordedChannel>()];
        return read is [var oldest, ..] ? new(oldest.Series, interval, oldest.Start, [.. read.Select(part => part.Readings)]) : null;
    }
}
