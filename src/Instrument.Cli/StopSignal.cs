using System.Runtime.InteropServices;

namespace Instrument.Cli;

/// <summary>Turns the first Ctrl+C, SIGTERM or closed terminal into a request to stop cleanly; a second one ends the process.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _registrations;

    /// <param name="isInsistent">False where the work of stopping must not be cut short by any signal.</param>
    public StopSignal(bool isInsistent = true)
    {
        PosixSignal[] signals =
            [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. isInsistent ? [] : new[] { PosixSignal.SIGQUIT }];
        _registrations =
            Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, context => OnSignal(context, isInsistent)));
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _stop.Dispose();
    }

    private void OnSignal(PosixSignalContext context, bool isInsistent)
    {
        // A closing terminal hangs up more than once.
        context.Cancel = !isInsistent || !_stop.IsCancellationRequested || context.Signal == PosixSignal.SIGHUP;
        _ = _stop.CancelAsync();
    }
}
