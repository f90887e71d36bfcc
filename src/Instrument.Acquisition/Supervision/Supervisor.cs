using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Supervision;

/// <summary>Keeps one device going: connects, runs its protocol, reports what went wrong, and tries again.</summary>
internal sealed class Supervisor(DeviceDefinition device, StandClock clock, Buses buses, ILogger log, IObserver<object> observer)
{
    // A device that fails sooner than this after each connection is not hammered.
    private const double SteadySeconds = 2;

    private readonly SampleWriter _output = new(device, clock, log, observer);
    private readonly Backoff _backoff = new();

    public void Run(CancellationToken stop)
    {
        try
        {
            _output.Report(new StateChange(DeviceState.Connecting, $"Connecting to {device.Port}."));
            RetryUntilStopped(stop);
            _output.Finish();
        }
        catch (Exception error)
        {
            // A fault of the program or of the observer ends this device's stream, not the thread's process.
            log.Error(error, "{Device}: stopped by an internal error", device.Name);
            observer.OnError(error);
            return;
        }

        observer.OnCompleted();
    }

    private void RetryUntilStopped(CancellationToken stop)
    {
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
        }
    }

    private void Attempt(CancellationToken stop)
    {
        double began = clock.Now;
        long before = _output.Received;
        try
        {
            using Session session = new(device, clock, buses, log, _output, stop);
            device.Profile.Protocol.Run(session);
        }
        catch (DeviceException failure)
        {
            _output.Interrupt(failure.Cause);
            stop.ThrowIfCancellationRequested();
            _output.Report(failure.Change);
        }

        if (_output.Received > before && clock.Now - began > SteadySeconds)
        {
            _backoff.Reset();
        }
    }
}
