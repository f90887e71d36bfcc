using System.Diagnostics;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Instruments;
using Instrument.Simulators.Signals;
using Instrument.Simulators.Wires;

namespace Instrument.Simulators;

/// <summary>
/// Runs a simulated instrument on a wire. It measures only while a host has the port open, so every reading can be accounted for.
/// </summary>
public sealed class Simulator : ISimulatorHost
{
    private const double IdleWait = 0.1;
    private const int MaxBatch = 1000;

    private readonly SimulatorOptions _options;
    private readonly IWire _wire;
    private readonly SimulatedInstrument _instrument;
    private readonly FaultInjector _injector;
    private readonly double[] _scan;
    private readonly long _count;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private IReadingSource? _source;
    private CancellationToken _stop;
    private double? _nextSample;
    private long _taken;

    public Simulator(YamlValue profile, IWire wire, SimulatorOptions options)
    {
        (_wire, _options) = (wire, options);
        _instrument = InstrumentCatalog.Create(
            profile, options, isNetwork: wire is TcpWire, carriesMessages: wire is Vxi11Wire or HiSlipWire);
        _instrument.Install(this);
        _scan = new double[_instrument.Channels];
        _count = Math.Min(options.Count ?? long.MaxValue, options.Replay?.Length ?? long.MaxValue);
        _injector = new FaultInjector(
            [.. options.Faults.Select(fault => Fault.Parse(fault, "--fault", _instrument.Faults))], wire, _clock, options.Seed);
    }

    /// <summary>Readings that have left for the host, whole or damaged.</summary>
    public long Sent => _injector.Sent;

    public SimulatedInstrument Instrument => _instrument;

    private double Interval => 1 / _options.Rate ?? _instrument.Interval;

    private double Now => _clock.Elapsed.TotalSeconds;

    /// <summary>Serves hosts until stopped.</summary>
    public void Run(CancellationToken stop)
    {
        _stop = stop;
        byte[] buffer = new byte[4096];
        bool hasHost = false;
        PowerOn();
        while (!stop.IsCancellationRequested)
        {
            int? count = _wire.Read(buffer, hasHost && _nextSample is { } next ? Math.Min(next - Now, IdleWait) : IdleWait);
            if (count is not null && !hasHost)
            {
                Welcome();
            }

            hasHost = count is not null && Serve(buffer.AsSpan(0, count.Value));
        }

        // Closing a pseudo-terminal destroys what its host has not read yet.
        Thread.Sleep(hasHost ? 200 : 0);
    }

    public Reading? Take()
    {
        if (_taken >= _count)
        {
            return null;
        }

        // Made only now, since the signals' seconds depend on the rate that the host has set.
        _source ??= _options.Replay ?? (IReadingSource)new SignalBank(
            _options.Signals.Count > 0 ? _options.Signals : [_instrument.DefaultSignal], null, _scan.Length, Interval, _options.Seed);
        _source.Next(_scan);
        return _injector.Strike(_scan, _taken++, Interval);
    }

    public void AwaitConversion(double seconds) => _stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(1 / _options.Rate ?? seconds));

    public void Send(ReadOnlySpan<byte> bytes, int readings = 0) => _injector.Send(bytes, readings, _stop);

    private bool Serve(ReadOnlySpan<byte> received)
    {
        if (!_injector.IsSilent)
        {
            _instrument.Receive(received);
        }

        _nextSample = _instrument.IsSampling && _taken < _count ? _nextSample ?? Now + Interval : null;
        for (int batch = 0; _nextSample <= Now && batch < MaxBatch && _instrument.IsSampling && _injector.Unplugged is null; batch++)
        {
            _instrument.Sample();
            _nextSample += Interval;
        }

        _injector.Flush(_stop);
        if (_injector.Unplugged is not { } seconds)
        {
            return true;
        }

        Replug(seconds);
        return false;
    }

    private void Replug(double seconds)
    {
        _stop.WaitHandle.WaitOne(100);
        _wire.Unplug();
        _stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        _injector.Unplugged = null;
        _wire.Plug();
        PowerOn();
    }

    private void PowerOn()
    {
        _instrument.PowerOn();
        if (_injector.Plays(FaultKind.Streaming))
        {
            _instrument.LeaveRunning();
        }

        if (_wire.KeepsBytes)
        {
            LeaveBytesWaiting();
        }
    }

    private void Welcome()
    {
        if (!_wire.KeepsBytes)
        {
            LeaveBytesWaiting();
        }

        _injector.Boot(_stop);
        _nextSample = _instrument.IsSampling ? Now + (_injector.Plays(FaultKind.Streaming) ? 0 : _instrument.BootSeconds) : null;
    }

    private void LeaveBytesWaiting()
    {
        if (_injector.Plays(FaultKind.Stale))
        {
            Send(_instrument.StaleReply);
        }

        if (_injector.Plays(FaultKind.Streaming))
        {
            _injector.CutNextReading();
            _instrument.Sample();
        }

        _injector.Flush(_stop);
    }
}
