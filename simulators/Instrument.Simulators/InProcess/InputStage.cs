using Instrument.Simulators.Signals;

namespace Instrument.Simulators.InProcess;

/// <summary>What a simulated meter's channel makes of the source that it follows: a gain, a bend, and a first-order lag.</summary>
internal sealed class InputStage(SignalSpec spec, double interval)
{
    private readonly double _gain = spec.SizeOf("gain") ?? 1;
    private readonly double _square = spec.SizeOf("square") ?? 0;
    private readonly double _memory = spec.SizeOf("lag") is > 0 and double lag ? Math.Exp(-interval / lag) : 0;
    private double _level;

    public double Next(double input)
    {
        _level = input + (_memory * (_level - input));
        return (_gain * _level) + (_square * _level * _level);
    }
}
