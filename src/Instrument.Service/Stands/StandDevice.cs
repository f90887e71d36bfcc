using System.Globalization;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Units;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Feeds;

namespace Instrument.Service.Stands;

/// <summary>A running device and the channels that it feeds. The stand calls it under one lock.</summary>
internal sealed class StandDevice : IDisposable
{
    private readonly Stand _stand;
    private readonly DeviceFeed _feed;
    private readonly GapLog _gaps;
    private bool _toldDowntime;

    public StandDevice(DeviceEntry entry, IRunningDevice device, Stand stand)
    {
        (Entry, _stand, _gaps, _feed) = (entry, stand, new GapLog(entry.Name, stand.Journal, stand.Time), new DeviceFeed(device));
        _feed.Described += _ => stand.Rearrange(Arrange);
        _feed.Lost += _gaps.Add;
        _feed.StateChanged += Tell;
        Arrange();
    }

    public DeviceEntry Entry { get; private set; }

    public IReadOnlyList<LiveChannel> Channels { get; private set; } = [];

    public bool HasAnswered => _feed.Description is not null;

    public DeviceResult Result => new(
        Entry.Name, Entry.Device.Profile.Name, Entry.Device.Port, _feed.Description?.Identity, _feed.Status.StateName, _feed.Status.Message,
        _feed.Interval, _feed.Status.Timing?.Jitter, _feed.Garbled);

    /// <summary>Takes an edited entry for the same device, which goes on reading.</summary>
    public void Apply(DeviceEntry entry)
    {
        Entry = entry;
        Arrange();
    }

    public void Pump(TimeSpan clockCorrection, bool last = false)
    {
        _feed.Pump(clockCorrection);
        _gaps.Tell(now: last);
        foreach (LiveChannel channel in Channels)
        {
            channel.Readings.Source = _feed.Status;
        }
    }

    /// <summary>Stops the device. One more <see cref="Pump"/> takes its last readings.</summary>
    public void Dispose() => _feed.Dispose();

    private static int FieldOf(ChannelDefinition channel, DeviceInfo description) =>
        int.TryParse(channel.Field, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= description.Channels.Count
            ? number - 1
            : description.Channels.Select(found => found.Name).ToList().IndexOf(channel.Field);

    private static bool DifferByPrefix(string one, string other) =>
        (UnitTable.Split(one), UnitTable.Split(other)) is var (a, b) && a.Base == b.Base && a.Base.Length > 0 && a.Exponent != b.Exponent;

    private void Tell(SourceStatus status)
    {
        if (status.State != DeviceState.Connecting)
        {
            _stand.Journal.Add("device", $"{status.StateName}: {status.Message}", device: Entry.Name);
        }
    }

    /// <summary>Makes the channels agree with the entry and with what the device says it has.</summary>
    private void Arrange()
    {
        List<string> problems = [];
        List<ChannelDefinition> wanted = [.. Entry.ChannelsFor(_feed.Description)];
        foreach (ChannelDefinition taken in Entry.Channels.Count > 0 ? [] : wanted.FindAll(channel => _stand.IsNameTaken(channel.Name, Entry.Name)))
        {
            wanted.Remove(taken);
            problems.Add($"Another device has a channel named '{taken.Name}'. List this one's channels under other names.");
        }

        List<LiveChannel> kept = [.. Channels.Where(channel => wanted.Exists(channel.Readings.Definition.Continues))];
        Channels.Except(kept).ToList().ForEach(channel => _stand.Runs.Keep(channel.Readings));
        Channels = [.. wanted.Select(definition => kept.Find(channel => channel.Name == definition.Name) ?? Create(definition))];
        foreach ((LiveChannel channel, ChannelDefinition definition) in Channels.Zip(wanted))
        {
            (channel.Readings.Definition, channel.Readings.Errors) = (definition, ErrorModel.Of(Entry, definition, _feed.Description?.Accuracy));
        }

        if (_feed.Description is { } description)
        {
            _feed.Routes = [.. Channels.Select(channel => Connect(channel.Readings, description, problems)).OfType<Route>()];
            _stand.Archivist?.Describe(Entry, description);
        }

        _stand.Alarms.Set("device", problems.Count == 0 ? null : string.Join(' ', problems), device: Entry.Name);
    }

    private LiveChannel Create(ChannelDefinition definition)
    {
        Channel channel = new(definition, Entry.Name, _stand.Time) { Source = _feed.Status, SourceTimeout = Entry.Device.Timeout };
        channel.Resumed += slots =>
        {
            if (!_toldDowntime)
            {
                _toldDowntime = true;
                _gaps.Add(slots, "the service or the device was not running, and the run has now resumed");
            }
        };
        return new LiveChannel(channel, _stand.Alarms, _stand.Time);
    }

    private Route? Connect(Channel channel, DeviceInfo description, List<string> problems)
    {
        (ChannelDefinition definition, int field) = (channel.Definition, FieldOf(channel.Definition, description));
        if (field < 0)
        {
            string known = string.Join(", ", description.Channels.Take(30).Select((found, index) => $"{index + 1} ({found.Name})"));
            problems.Add($"The channel '{channel.Name}' takes the field '{definition.Field}', but the device gives only {known}.");
            return null;
        }

        if (description.Channels[field].Name is var label && label != channel.Name && label != definition.Field && description.Channels.Any(other => other.Name == channel.Name))
        {
            problems.Add($"The channel '{channel.Name}' takes the field that the device calls '{label}', not its '{channel.Name}'. Name the one you mean with 'field'.");
        }

        if (definition is { Scale: null, Unit: { } named } && description.Channels[field].Unit is var sent && DifferByPrefix(named, sent))
        {
            problems.Add($"The channel '{channel.Name}' is labelled {named}, but the device sends {sent}, and a label converts nothing. Remove 'unit', or add a 'scale'.");
        }

        if (channel.Series is null)
        {
            // A scaled reading is no longer in the device's unit.
            string? unit = definition.Unit ?? (definition.Scale is not null ? definition.Scale.Unit : description.Channels[field].Unit);
            string setup = $"{(Entry.Device with { Timeout = 0 }).Fingerprint}|{definition.Fingerprint}";
            _stand.Connect(channel, Series.Of(channel.Name, unit is "" ? null : unit, Entry.Name, setup));
        }

        _stand.Archivist?.Describe(channel);
        return new Route(field, definition.Scale, channel);
    }
}
