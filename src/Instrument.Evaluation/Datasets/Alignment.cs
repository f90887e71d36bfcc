using Instrument.Core;

namespace Instrument.Evaluation.Datasets;

/// <summary>Finds channels by what the user calls them, and brings one to the times of another.</summary>
public static class Alignment
{
    // Across a longer gap, a straight line says nothing.
    private const double MaxSteps = 3;

    public static DatasetChannel? Find(IEnumerable<DatasetChannel> channels, string wanted) =>
        channels.FirstOrDefault(channel => channel.Name == wanted || $"{channel.Name} [{channel.Unit}]" == wanted
            || $"{channel.Name} ({channel.Unit})" == wanted)
        ?? channels.FirstOrDefault(channel => channel.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? channels.FirstOrDefault(channel => $"{channel.Column}" == wanted);

    public static DatasetChannel Require(IReadOnlyList<DatasetChannel> channels, string wanted, string option) => Find(channels, wanted)
        ?? throw new InputException(
            $"{option}: there is no channel '{wanted}'. {Spelling.Hint(wanted, channels.Select(channel => channel.Name))}");

    /// <summary>
    /// Seconds from the first slot: by each reading's own stamp where it has one. In readings if the interval is not known.
    /// </summary>
    public static double[] Elapsed(DatasetChannel channel)
    {
        double first = channel.Places?[0].Time ?? double.NaN;
        double[] times = new double[channel.Readings.Length];
        for (int slot = 0; slot < times.Length; slot++)
        {
            times[slot] = channel.HasStamps ? channel.Places![slot].Time - first : slot * (channel.Interval ?? 1);
        }

        return times;
    }

    /// <summary>One value for each of the other channel's slots; NaN where it has no readings near that time.</summary>
    /// <param name="channel">Whose values are wanted.</param>
    /// <param name="clock">Whose times.</param>
    /// <param name="holds">Whether a value holds until the next, as a set point does. Otherwise it is interpolated.</param>
    public static double[] At(DatasetChannel channel, DatasetChannel clock, bool holds = false)
    {
        bool shareRows = channel.Places is null
            ? (channel.Start, channel.Interval, channel.Readings.Length) == (clock.Start, clock.Interval, clock.Readings.Length)
            : ReferenceEquals(channel.Places, clock.Places);
        if (shareRows)
        {
            return channel.Readings.ToArray();
        }

        (double Time, double Value)[] known =
            [.. Times(channel, clock).Zip(channel.Readings.ToArray()).Where(pair => double.IsFinite(pair.First + pair.Second))
                .OrderBy(pair => pair.First)];
        double[] times = [.. known.Select(pair => pair.Time)];
        double usual = times.Length < 2 ? 0 : times.Zip(times.Skip(1), (a, b) => b - a).Order().ElementAt(3 * (times.Length - 1) / 4);
        return Array.ConvertAll(Times(clock, clock), time =>
        {
            int at = double.IsNaN(time) ? ~0 : Array.BinarySearch(times, time);
            (int before, int after) = at >= 0 ? (at, at) : (~at - 1, ~at);
            return before < 0 ? double.NaN
                : holds || before == after ? known[before].Value
                : after == times.Length || times[after] - times[before] > MaxSteps * usual ? double.NaN
                : double.Lerp(known[before].Value, known[after].Value, (time - times[before]) / (times[after] - times[before]));
        });
    }

    /// <summary>By the calendar if both have one, else by the file's own clock, else by the order of its rows.</summary>
    private static double[] Times(DatasetChannel channel, DatasetChannel clock)
    {
        if (channel.Start - clock.Start is { } ahead)
        {
            return Array.ConvertAll(Elapsed(channel), time => time + ahead.TotalSeconds);
        }

        if (channel.Start is not null || clock.Start is not null || channel.Places is null)
        {
            throw new InputException($"'{channel.Name}' and '{clock.Name}' have no clock in common, so their readings cannot be paired. "
                + "Log both with dates and times.");
        }

        return [.. channel.Places.Select(place => !double.IsNaN(channel.Places[0].Time) ? place.Time : place.Row < 0
            ? double.NaN
            : place.Row)];
    }
}
