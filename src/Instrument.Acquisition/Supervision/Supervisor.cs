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
    private bool _wasOpen;
    private int _silentAttempts;

    public SourceMailbox? Mailbox { get; init; }

    public void Run(CancellationToken stop)
    {
        output.Report(new StateChange(DeviceState.Connecting, $"Connecting to {device.Port}."));
        try
        {
            while (true)
            {
                Attempt(stop);
                Sleep(clock.Now + _backoff.Next(), stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            output.Finish();
            Mailbox?.Close();
        }
    }

    // A command ends the pause at once, so that a source is made safe as soon as it can be.
    private void Sleep(double until, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        if (Mailbox is null)
        {
            clock.SleepUntil(until, stop);
            return;
        }

        Mailbox.SleepUntil(until, stop);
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
            _silentAttempts = failure.Change.State == DeviceState.Silent && output.Received == before ? _silentAttempts + 1 : 0;
            output.Interrupt(failure.Cause);
            output.Report(failure.Change);
            if (!_wasOpen)
            {
                Mailbox?.FailWaiting(failure.Message);
            }
        }

        if ((output.Received > before || (Mailbox is not null && _wasOpen)) && clock.Now - began > SteadySeconds)
        {
            _backoff.Reset();
        }
    }

    private void ReadUntilStopped(CancellationToken stop)
    {
        DeviceContext context = new(device, clock, buses, log, output, stop)
        {
            SilentAttempts = _silentAttempts,
            Sleep = Mailbox is { } mailbox ? until => mailbox.SleepUntil(until, stop) : null,
        };
        _wasOpen = false;
        try
        {
            using IDeviceConnection connection = factory.Open(context);
            SourceSession? source = Mailbox is null ? null : new SourceSession((ISourceConnection)connection, context);
            _wasOpen = true;
            while (!stop.IsCancellationRequested)
            {
                Mailbox?.Serve(source!);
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
