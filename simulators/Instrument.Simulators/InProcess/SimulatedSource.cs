using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.InProcess;

/// <summary>A source without a wire. Its first signal is the error that it adds to its set point.</summary>
internal sealed class SimulatedSource : ISourceConnection
{
    private readonly DeviceContext _context;
    private readonly SimulatedOutput _terminals;
    private double _setPoint;
    private bool _isEnabled;

    public SimulatedSource(Simulation simulation, DeviceContext context)
    {
        _context = context;
        _terminals = SimulatedOutput.Named(context.Device.Name, context.Clock);
        double interval = 1 / simulation.Rate;
        _terminals.Connect(
            simulation.Signals is [var error, ..] ? new Signal(error, interval, simulation.Seed) : null, interval, context.Clock.Now);
        context.Output.Describe("Instrument simulated source", [], null);
        context.Output.Report(new StateChange(DeviceState.Running, "The simulated source is ready."));
    }

    public void Read() => _context.WaitUntil(double.PositiveInfinity);

    public double? Apply(SourceOutput output, double value)
    {
        _setPoint = value;
        Switch(_isEnabled);
        return value;
    }

    public void Enable() => Switch(isEnabled: true);

    public void MakeSafe() => Switch(isEnabled: false);

    public bool? IsEnabled() => _isEnabled;

    // Nothing else can change its set point, and it has no load.
    public void Verify(SourceOutput output, double value)
    {
    }

    public void Dispose() => MakeSafe();

    private void Switch(bool isEnabled)
    {
        _isEnabled = isEnabled;
        _terminals.Change(isEnabled ? _setPoint : null, _context.Clock);
    }
}
