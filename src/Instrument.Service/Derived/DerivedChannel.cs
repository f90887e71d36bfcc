using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Service.Channels;
using Instrument.Service.Feeds;
using Instrument.Service.Stands;
using Instrument.Statistics;

namespace Instrument.Service.Derived;

/// <summary>A running derived channel, which follows its inputs as devices answer, are edited or are nulled. The stand calls it under one lock.</summary>
internal sealed class DerivedChannel(DerivedDefinition definition, Stand stand) : IDisposable
{
    private DerivedFeed? _feed;
    private string? _missing;

    public LiveChannel Live { get; } = new(new Channel(definition.Channel, definition.Device, stand.Time) { Errors = definition.Errors }, stand.Alarms, stand.Time);

    public DerivedDefinition Definition { get; private set; } = definition;

    /// <summary>Whether it can take an edited definition over with its window and run as they are.</summary>
    public bool Continues(DerivedDefinition other) => Definition.Channel.Continues(other.Channel) && Definition.Device == other.Device;

    /// <param name="edited">One that <see cref="Continues"/> it.</param>
    /// <param name="channels">Every channel that it may use.</param>
    public void Bind(DerivedDefinition edited, IReadOnlyList<LiveChannel> channels)
    {
        Channel output = Live.Readings;
        (Definition, output.Definition, output.Errors) = (edited, edited.Channel, edited.Errors);
        stand.Archivist?.Describe(output);
        LiveChannel[] inputs = [.. edited.Errors.Inputs.SelectMany(name => channels.Where(channel => channel.Name == name).Take(1))];
        _missing = edited.Errors.Inputs.Except(inputs.Select(input => input.Name)).FirstOrDefault();
        Series? series = _missing is not null || inputs.Any(input => input.Readings.Series is null) ? null : Series.Of(
            edited.Name, edited.Channel.Unit, edited.Device, string.Join('|', inputs.Select(input => $"{input.Readings.Series!.Fingerprint} {input.Readings.Zero?.Value}").Prepend(edited.Channel.Field)));
        if (_feed is not null && series == output.Series && inputs.SequenceEqual(Live.Inputs))
        {
            return;
        }

        Dispose();
        Live.Inputs = inputs;
        if (series is not null)
        {
            Connect(series);
            _feed = new DerivedFeed(edited, [.. inputs.Select(input => input.Readings)], output);
        }
    }

    /// <param name="last">No more readings will come.</param>
    public void Pump(bool last)
    {
        Channel output = Live.Readings;
        _feed?.Pump(last);
        IEnumerable<Channel> inputs = Live.Inputs.Select(input => input.Readings);
        output.Source = _missing is not null ? new SourceStatus(DeviceState.Connecting, $"Waiting for the channel '{_missing}'.")
            : (inputs.FirstOrDefault(input => input.Source.State != DeviceState.Running) ?? inputs.First(input => input.Name == Definition.Clock)).Source;
        output.SourceTimeout = inputs.Select(input => input.Device == output.Device ? input.SourceTimeout : input.SourceTimeout + (_feed?.Patience ?? 0)).DefaultIfEmpty().Max();

        // For as long as the hole is in the window.
        string? failure = _feed?.Failure is (string why, long revision, int resets) && resets == output.Resets && output.Revision - revision < Definition.Channel.Window ? why : null;
        output.Fault = _missing is not null && stand.HasAnswered(_missing) ? new Flag("formula", $"The formula uses '{_missing}', but the device has no such channel; list its channels in the stand file.")
            : failure is not null ? new Flag("formula", $"Some readings are left out, which may bias the mean: {failure}. Check the formula and its inputs.")
            : null;
    }

    public void Dispose()
    {
        _feed?.Dispose();
        _feed = null;
    }

    private void Connect(Series series)
    {
        if (Live.Readings.Series is null)
        {
            stand.Connect(Live.Readings, series);
        }
        else if (Live.Readings.Series != series)
        {
            Live.Restart(series, stand.Nulls.For(series));
            stand.Journal.Add("reset", "A new run begins, because an input's null or setup changed.", Definition.Name);
        }
    }
}
