using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Service.Feeds;
using Instrument.Statistics;
using Serilog;

namespace Instrument.Service.Measuring;

/// <summary>Starts a device, measures its channels to one goal, and stops it again.</summary>
/// <param name="device">The device.</param>
/// <param name="goal">Each channel ends by it on its own.</param>
/// <param name="columns">The channels wanted, by name or number from 1; all if there is none.</param>
/// <param name="options">The analysis options for a sample interval and a unit.</param>
internal sealed class DeviceMeasurement(DeviceDefinition device, Goal goal, IReadOnlyList<string> columns, Func<double?, string?, AnalysisOptions> options)
{
    // Over all channels: 256 MB of readings.
    private const int MostKept = 1 << 25;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly TimeProvider _time = TimeProvider.System;

    public IReadOnlyList<(string Name, Measurement Measurement)> Channels { get; private set; } = [];

    public SourceStatus Source { get; private set; } = new(DeviceState.Connecting, $"Connecting to {device.Port}.");

    /// <summary>The data sheet's limit for the range in use, once the device has answered.</summary>
    public Accuracy? Accuracy { get; private set; }

    public string Progress => Source.State == DeviceState.Running && Channels.FirstOrDefault(channel => !channel.Measurement.IsDone) is (string name, Measurement going)
        ? (Channels.Count > 1 ? $"{name}, " : "") + going.Progress
        : Source.Message;

    /// <exception cref="EquipmentException">The device gave no reading at all.</exception>
    public void Run(ILogger log, Action showProgress, CancellationToken stop)
    {
        long started = _time.GetTimestamp();

        // Stands in until the device has said what channels it has, so that the same rules end the wait.
        Measurement waiting = new(goal, interval => options(interval, null), _time, 0, started);
        DeviceFeed feed = new(new DeviceRunner(new StandClock(_time), log).Start(device));
        feed.Described += description => feed.Routes = feed.Routes.Count > 0 ? feed.Routes : Connect(description, started);
        using (feed)
        {
            while (!Check(feed, waiting, stop))
            {
                showProgress();
                stop.WaitHandle.WaitOne(Pause);
            }
        }

        // The device's last word has the timing over all of its readings.
        feed.Pump();
        (Source, Accuracy) = (Source with { Timing = feed.Status.Timing }, feed.Description?.Accuracy);
        Channels.ToList().ForEach(channel => channel.Measurement.Interval = feed.Interval);
        if (Channels.All(channel => channel.Measurement.Received == 0))
        {
            throw new EquipmentException(Source.HasFailed ? Source.Message : $"No reading came from {device.Port} {(stop.IsCancellationRequested ? "before the stop" : "in the time given")}.");
        }
    }

    private bool Check(DeviceFeed feed, Measurement waiting, CancellationToken stop)
    {
        feed.Pump();
        Source = feed.Status;
        Measurement[] all = Channels.Count > 0 ? [.. Channels.Select(channel => channel.Measurement)] : [waiting];
        foreach (Measurement measurement in all)
        {
            measurement.Check(Source);
            if (stop.IsCancellationRequested)
            {
                measurement.Interrupt();
            }
        }

        return Array.TrueForAll(all, measurement => measurement.IsDone);
    }

    private Route[] Connect(DeviceInfo description, long started)
    {
        List<string> names = [.. description.Channels.Select(channel => channel.Name)];
        int[] fields = [.. columns.Count == 0 ? Enumerable.Range(0, names.Count) : columns.Select(Field).Distinct()];
        Channels = [.. fields.Select(field => (names[field], new Measurement(
            goal, interval => options(interval, description.Channels[field].Unit is { Length: > 0 } unit ? unit : null), _time, MostKept / fields.Length, started)))];
        return [.. fields.Zip(Channels, (field, channel) => new Route(field, null, channel.Measurement))];

        int Field(string column) => names.Contains(column) ? names.IndexOf(column)
            : int.TryParse(column, out int number) && number >= 1 && number <= names.Count ? number - 1
            : throw new InputException($"--column: the device has no channel '{column}'. {Spelling.Hint(column, names)}");
    }
}
