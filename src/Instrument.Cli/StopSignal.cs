using System.Runtime.InteropServices;

namespace Instrument.Cli;

/// <summary>Turns the first Ctrl+C, SIGTERM or closed terminal into a request to stop cleanly; a second one ends the process.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignal() => _registrations =
        Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, OnSignal));

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _stop.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        // A closing terminal hangs up more than once.
        context.Cancel = !_stop.IsCancellationRequested || context.Signal == PosixSignal.SIGHUP;
        _ = _stop.CancelAsync();
    }
}
