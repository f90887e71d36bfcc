using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Supervision;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition;

/// <summary>Starts devices. Those of one runner share a clock, and a bus where they name the same port.</summary>
public sealed class DeviceRunner(StandClock clock, ILogger log)
{
    internal Buses Buses { get; init; } = new(new PortFinder());

    /// <summary>Runs the device on a thread of its own, and retries until it is stopped.</summary>
    public IRunningDevice Start(DeviceDefinition device)
    {
        DeviceQueue queue = new();
        ILogger deviceLog = log.ForContext("Device", device.Name);
        SampleWriter output = new(device.Labels, clock, deviceLog, queue);
        Drivers.DeviceSettings settings = device.Settings;
        if (device.Capture is { } path)
        {
            settings = settings with { Capture = new CaptureWriter(path, device.Profile.Name, settings.Port, deviceLog) };
        }

        Supervisor supervisor = new(settings, device.Factory, output, clock, Buses, deviceLog)
        {
            Mailbox = device.Source is { } source ? new SourceMailbox(source, settings, clock) : null,
        };
        return new RunningDevice(device.Name, supervisor, queue);
    }
}
