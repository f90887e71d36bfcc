using System.Diagnostics;
using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Server.Mqtt;
using Instrument.Statistics;
using Prometheus;

namespace Instrument.Server.Metrics;

/// <summary>
/// The stand in Prometheus' text format. Each scrape starts afresh, so that a value which is unknown or old is absent, never repeated.
/// </summary>
internal sealed class StandMetrics
{
    private static readonly AlarmKind[] StandAlarms =
        [AlarmKind.Recording, AlarmKind.Configuration, AlarmKind.Broker, AlarmKind.Notification, AlarmKind.Device, AlarmKind.Stale];

    private static readonly AlarmKind[] ChannelAlarms =
        [AlarmKind.Value, AlarmKind.Readings, AlarmKind.Uncertainty, AlarmKind.Drift, AlarmKind.Stale, AlarmKind.Formula, AlarmKind.Fault];

    private readonly CollectorRegistry _registry = Prometheus.Metrics.NewCustomRegistry();
    private readonly MetricFactory _metrics;

    private StandMetrics() => _metrics = Prometheus.Metrics.WithCustomRegistry(_registry);

    public static Task Write(StandSnapshot result, MqttPublisher? broker, Stream output, CancellationToken cancel)
    {
        StandMetrics metrics = new();
        metrics.AddStand(result);
        metrics.AddOutputs(result, broker);
        metrics.AddProcess();
        foreach (ChannelSnapshot channel in result.Channels)
        {
            metrics.AddChannel(channel);
        }

        return metrics._registry.CollectAndExportAsTextAsync(output, cancel);
    }

    private void AddStand(StandSnapshot result)
    {
        Gauge("info", "The stand's name and the program's version.", 1, ("stand", result.Name), ("version", ProgramVersion.Current));
        Gauge("refresh_interval_seconds", "The time between results.", result.RefreshInterval);
        Gauge("behind", "1 while the machine cannot give results as often as asked.", result.IsBehind ? 1 : 0);
        foreach (AlarmKind kind in StandAlarms)
        {
            Gauge(
                "stand_alarm",
                "1 while an alarm of the whole stand is raised.",
                result.Alarms.Any(alarm => alarm.Kind == kind && alarm.Channel is null) ? 1 : 0,
                ("kind", kind.Word()));
        }

        foreach (DeviceSnapshot device in result.Devices)
        {
            Gauge(
                "device_up", "1 while the device delivers readings.", device.State == DeviceState.Running ? 1 : 0, ("device", device.Name));
            Counter("device_garbled_total", "Lines or frames that could not be read.", device.Garbled, ("device", device.Name));
        }
    }

    private void AddOutputs(StandSnapshot result, MqttPublisher? broker)
    {
        Gauge("recording_size_bytes", "The size of the recording.", result.Recording?.Bytes);
        Counter("recording_lost_readings_total", "Readings measured but never recorded.", result.Recording?.LostReadings);
        Counter("recording_lost_entries_total", "Results and events never recorded.", result.Recording?.LostEntries);
        Gauge("mqtt_connected", "1 while the broker takes messages.", broker is null ? null : broker.IsConnected ? 1 : 0);
        Gauge("mqtt_waiting_messages", "Messages that wait for the broker.", broker?.Waiting);
        Counter("mqtt_dropped_messages_total", "Messages that never reached the broker.", broker?.Dropped);
    }

    private void AddProcess()
    {
        using Process process = Process.GetCurrentProcess();
        _metrics.CreateCounter("process_cpu_seconds_total", "Processor time used.").IncTo(process.TotalProcessorTime.TotalSeconds);
        _metrics.CreateGauge("process_resident_memory_bytes", "Resident memory.").Set(process.WorkingSet64);
        _metrics.CreateGauge("process_open_fds", "Open files, sockets and other handles.").Set(process.HandleCount);
    }

    private void AddChannel(ChannelSnapshot result)
    {
        (string, string) channel = ("channel", result.Name);
        Counter("readings_received_total", "Readings received, invalid ones included.", result.Received, channel);
        Counter("readings_invalid_total", "Readings that were overloads or missing values.", result.Invalid, channel);
        Counter("readings_lost_total", "Readings that never arrived.", result.Lost, channel);
        Gauge(
            "last_reading_timestamp_seconds",
            "When the newest reading was taken.",
            result.Window.Until?.ToUnixTimeMilliseconds() / 1e3,
            channel);
        Gauge("limit", "The limits on the mean.", result.Conformity?.Limits.Low, channel, ("side", "low"));
        Gauge("limit", "The limits on the mean.", result.Conformity?.Limits.High, channel, ("side", "high"));
        Gauge(
            "verdict",
            "1 for the verdict that holds.",
            result.Conformity is null ? null : 1,
            channel,
            ("verdict", result.Conformity?.Verdict.Word() ?? ""));
        foreach (AlarmKind kind in ChannelAlarms)
        {
            Gauge("alarm", "1 while a channel's alarm is raised.", result.Alarms.Contains(kind) ? 1 : 0, channel, ("kind", kind.Word()));
        }

        foreach (Flag flag in result.Window.Flags)
        {
            Gauge("flag", "1 for each flag on the window's result.", 1, channel, ("code", flag.Code));
        }

        foreach ((string name, MeasurementResult view) in
            result.Window.IsStale ? [] : new[] { ("window", result.Window), ("run", result.Run) })
        {
            (string, string)[] labels = [channel, ("view", name), ("unit", result.Unit ?? "")];
            Gauge("mean", "The mean of the cleaned readings, in the channel's unit.", view.Mean, labels);
            Gauge(
                "expanded_uncertainty",
                "The U that limits go by: combined where there is a budget, else type A.",
                view.Uncertainty?.Expanded,
                labels);
            Gauge("type_a_uncertainty", "The expanded uncertainty from the readings alone.", view.TypeA.Interval?.HalfWidth, labels);
            Gauge("combined_uncertainty", "The expanded uncertainty of the budget.", view.Budget?.ExpandedUncertainty, labels);
            Gauge("standard_deviation", "The spread of one reading.", view.TypeA.S, labels);
            Gauge("readings_used", "n, the readings used after cleaning.", view.N, labels);
            Gauge("readings_effective", "n_eff, the effective number of readings.", view.TypeA.NEff, labels);
        }
    }

    private void Gauge(string name, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is not null)
        {
            _metrics.CreateGauge($"instrument_{name}", help, [.. labels.Select(label => label.Name)])
                .WithLabels([.. labels.Select(label => label.Value)])
                .Set(value.Value);
        }
    }

    private void Counter(string name, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is not null)
        {
            _metrics.CreateCounter($"instrument_{name}", help, [.. labels.Select(label => label.Name)])
                .WithLabels([.. labels.Select(label => label.Value)])
                .IncTo(value.Value);
        }
    }
}
