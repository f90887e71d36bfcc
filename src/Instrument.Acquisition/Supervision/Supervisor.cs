using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Supervision;

/// <summary>Keeps one device going: connects, reads, reports what went wrong, and tries again whatever it was.</summary>
internal sealed class Supervisor(
    DeviceSettings device, IDeviceFactory factory, SampleWriter output, StandClock clock, Buses buses, ILogger log)
{
    // A device that fails sooner than this after each connection is not hammered.
    private const double SteadySeconds = 2;

    private readonly Backoff _backoff = new();
    private string? _loggedFailure;

    public void Run(CancellationToken stop)
    {
        output.Report(new StateChange(DeviceState.Connecting, $"Connecting to {device.Port}."));
        try
        {
            while (true)
            {
                Attempt(stop);
                clock.SleepUntil(clock.Now + _backoff.Next(), stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            output.Finish();
        }
    }

    private void Attempt(CancellationToken stop)
    {
        double began = clock.Now;
        long before = output.Received;
        try
        {
            ReadUntilStopped(stop);
        }
        catch (Exception error)
        {
            stop.ThrowIfCancellationRequested();
            DeviceException failure = error as DeviceException ?? Unexpected(error);
            output.Interrupt(failure.Cause);
            output.Report(failure.Change);
        }

        if (output.Received > before && clock.Now - began > SteadySeconds)
        {
            _backoff.Reset();
        }
    }

    private void ReadUntilStopped(CancellationToken stop)
    {
        DeviceContext context = new(device, clock, buses, log, output, stop);
        try
        {
            using IDeviceConnection connection = factory.Open(context);
            while (!stop.IsCancellationRequested)
            {
                connection.Read();
                output.Flush();
            }
        }
        finally
        {
            output.Flush();
            context.Close();
        }
    }

    private DeviceException Unexpected(Exception error)
    {
        string message =
            $"The driver of {device.Port} failed ({error.GetType().Name}: {error.Message.TrimEnd('.')}). It is being started again.";
        if (message != _loggedFailure)
        {
            log.Debug(error, "{Device:l}: the driver threw an exception", device.Name);
            _loggedFailure = message;
        }

        return new DeviceException(DeviceState.Faulty, message) { Cause = Core.Readings.GapCause.Disconnected };
    }
}
