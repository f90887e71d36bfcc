using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Readings;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Simulators.InProcess;

/// <summary>A device without a wire. It hands over every reading that is due by the clock, however far the clock has moved.</summary>
internal sealed class SimulatedMeter : IDeviceConnection
{
    private const double MinPause = 0.02;

    private readonly DeviceContext _context;
    private readonly Fault[] _faults;
    private readonly SignalBank _signals;
    private readonly double[] _scan;
    private readonly double _interval;
    private readonly double _start;
    private long _slot;
    private bool _isAway;

    public SimulatedMeter(Simulation simulation, DeviceContext context)
    {
        _context = context;
        _faults = [.. simulation.Faults];
        _interval = context.Device.Interval ?? 1 / simulation.Rate;
        _scan = new double[Math.Max(simulation.Channels, simulation.Signals.Count)];
        IReadOnlyList<SignalSpec> specs = simulation.Signals.Count > 0 ? simulation.Signals : [SignalSpec.Default];
        _signals = new SignalBank(specs, simulation.Common, _scan.Length, _interval, simulation.Seed);
        _start = context.Clock.Now;
        context.Output.Describe("Instrument simulator", [.. _scan.Select(_ => new DeviceChannel("", ""))], _interval);
    }

    public void Read()
    {
        if (!_context.WaitUntil(_start + (_slot * _interval) + Math.Max(_interval * (1 - 1e-7), MinPause)))
        {
            return;
        }

        for (long due = (long)(((_context.Clock.Now - _start) / _interval) + 1e-6); _slot < due; _slot++)
        {
            _context.Stop.ThrowIfCancellationRequested();
            Play();
        }
    }

    public void Dispose()
    {
    }

    private void Play()
    {
        _signals.Next(_scan);
        FaultKind? fault = ActiveFault();
        if (fault is FaultKind.Silence or FaultKind.Unplug)
        {
            Lose(fault == FaultKind.Silence);
            return;
        }

        if (fault is FaultKind.Overload)
        {
            Array.Fill(_scan, double.PositiveInfinity);
        }

        _isAway = false;
        _context.Output.Add(_scan, _start + ((_slot + 1) * _interval));
    }

    private void Lose(bool isSilent)
    {
        _context.Output.Lose(1, isSilent ? GapCause.Silent : GapCause.Disconnected);
        if (!_isAway)
        {
            _context.Output.Report(isSilent
                ? new StateChange(DeviceState.Silent, "The simulator plays a silent device.")
                : new StateChange(DeviceState.Disconnected, "The simulator plays an unplugged device."));
        }

        _isAway = true;
    }

    private FaultKind? ActiveFault()
    {
        foreach (Fault fault in _faults)
        {
            if (fault.Covers(_slot, _interval))
            {
                return fault.Kind;
            }
        }

        return null;
    }
}
