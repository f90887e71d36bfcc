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
    private const double SourceStartSeconds = 2;

    private readonly DeviceContext _context;
    private readonly Fault[] _faults;
    private readonly SignalBank _signals;
    private readonly double[] _scan;
    private readonly double _interval;
    private readonly double _start;
    private readonly string? _follows;
    private readonly SimulatedOutput? _source;
    private readonly InputStage[] _stages;
    private readonly double[] _inputs;
    private bool _hasWarned;
    private long _slot;
    private bool _isAway;

    public SimulatedMeter(Simulation simulation, DeviceContext context)
    {
        _context = context;
        _faults = [.. simulation.Faults];
        _interval = context.Device.Interval ?? 1 / simulation.Rate;
        _scan = new double[Math.Max(simulation.Channels, simulation.Signals.Count)];
        SignalSpec unlisted = simulation.Follows is null ? SignalSpec.Default : SignalSpec.Parse("white=0.00001", "");
        IReadOnlyList<SignalSpec> specs = simulation.Signals.Count > 0 ? simulation.Signals : [unlisted];
        _signals = new SignalBank(specs, simulation.Common, _scan.Length, _interval, simulation.Seed);
        _follows = simulation.Follows;
        _source = _follows is null ? null : SimulatedOutput.Named(_follows, context.Clock);
        _stages = _source is null ? [] : [.. _scan.Select((_, channel) => new InputStage(specs[channel % specs.Count], _interval))];
        _inputs = new double[_stages.Length];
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
        Follow();
        _signals.Next(_scan, _inputs);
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

    // A reading shows the source as it was when the conversion began.
    private void Follow()
    {
        if (_source is null)
        {
            return;
        }

        if (!_source.HasSource && !_hasWarned && _slot * _interval > SourceStartSeconds)
        {
            _context.Warn($"{_context.Device.Name} follows '{_follows}', but no device of that name has the profile simulator-source.");
            _hasWarned = true;
        }

        double level = _source.At(_start + (_slot * _interval));
        for (int channel = 0; channel < _stages.Length; channel++)
        {
            _inputs[channel] = _stages[channel].Next(level);
        }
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
