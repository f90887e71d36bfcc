using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Supervision;
using Instrument.Core.Readings;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;
using Instrument.Simulators.Signals;

namespace Instrument.Acquisition.Protocols.Simulated;

/// <summary>A device without a wire. It hands over every reading that is due by the clock, however far the clock has moved.</summary>
internal sealed class SimulatorProtocol(YamlValue profile) : IProtocol
{
    public static readonly IReadOnlyCollection<string> Keys = ["rate", "seed", "count"];

    private const double ShortestPause = 0.02;

    private readonly double _rate = profile.Required("rate").Positive();
    private readonly int _seed = profile.Required("seed").Integer(0, int.MaxValue);
    private readonly int _count = profile.Required("count").Integer(1, 4096);

    public void Run(Session session)
    {
        Simulation simulation = session.Device.Simulation;
        double interval = session.Device.Interval ?? 1 / _rate;
        double[] scan = new double[Math.Max(_count, simulation.Signals.Count)];
        SignalBank signals = new(simulation.Signals.Count > 0 ? simulation.Signals : [SignalSpec.Default], simulation.Common, scan.Length, interval, _seed);
        double start = session.Clock.Now;
        session.Output.Describe("Instrument simulator", ChannelNames.Unnamed(scan.Length), interval);
        Player player = new(session, simulation.Faults, interval);
        for (long slot = 0; ;)
        {
            for (long due = (long)(((session.Clock.Now - start) / interval) + 1e-6); slot < due; slot++)
            {
                session.Stop.ThrowIfCancellationRequested();
                signals.Next(scan);
                player.Play(slot, start + ((slot + 1) * interval), scan);
            }

            player.Flush();
            session.Clock.SleepUntil(start + (slot * interval) + Math.Max(interval * (1 - 1e-7), ShortestPause), session.Stop);
        }
    }

    private sealed class Player(Session session, IReadOnlyList<Fault> faults, double interval)
    {
        private readonly SampleWriter _output = session.Output;
        private bool _isAway;

        public void Play(long slot, double time, Span<double> scan)
        {
            FaultKind? fault = ActiveFault(slot);
            if (fault is FaultKind.Silence or FaultKind.Unplug)
            {
                Lose(fault == FaultKind.Silence);
                return;
            }

            if (fault is FaultKind.Overload)
            {
                scan.Fill(double.PositiveInfinity);
            }

            _isAway = false;
            _output.TakenAt = time;
            _output.Add(scan);
        }

        // An outage is one gap, reported when it ends.
        public void Flush()
        {
            if (!_isAway)
            {
                _output.Flush();
            }
        }

        private void Lose(bool isSilent)
        {
            _output.Lose(1, isSilent ? GapCause.Silent : GapCause.Disconnected);
            if (!_isAway)
            {
                _output.Report(isSilent
                    ? new StateChange(DeviceState.Silent, "The simulator plays a silent device.")
                    : new StateChange(DeviceState.Disconnected, "The simulator plays an unplugged device."));
            }

            _isAway = true;
        }

        private FaultKind? ActiveFault(long slot)
        {
            for (int i = 0; i < faults.Count; i++)
            {
                if (faults[i].Covers(slot, interval))
                {
                    return faults[i].Kind;
                }
            }

            return null;
        }
    }
}
