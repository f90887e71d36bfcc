namespace Instrument.Simulators.Signals;

/// <summary>Plays a <see cref="SignalSpec"/>. The same seed gives the same readings, and the noise is stationary from the first.</summary>
internal sealed class Signal
{
    private const int FlickerOctaves = 16;

    private readonly SeededRandom _random;
    private readonly Func<double>[] _terms;
    private readonly double _interval;
    private readonly double _quantum;
    private readonly double _commonWeight;
    private long _index;

    public Signal(SignalSpec spec, double interval, int seed)
    {
        _random = new SeededRandom(seed);
        _interval = interval;
        _quantum = spec.SizeOf("quantum") ?? 0;
        _commonWeight = spec.SizeOf("common") ?? 1;
        _terms = [.. spec.Terms.Select(term => Play(term.Name, term.Size, term.Shape)).OfType<Func<double>>()];
    }

    private double Time => _index * _interval;

    /// <summary>The next reading, given the part that it shares with other channels, and what a source gives it.</summary>
    public double Next(double common = 0, double input = 0)
    {
        double sum = (_commonWeight * common) + input;
        foreach (Func<double> term in _terms)
        {
            sum += term();
        }

        _index++;
        return _quantum > 0 ? Math.Round(sum / _quantum) * _quantum : sum;
    }

    private Func<double>? Play(string name, double size, double shape) => name switch
    {
        "mean" => () => size,
        "white" => () => size * Gaussian(),
        "ar" => Autoregressive(size, shape),
        "ma" => MovingAverage(size, (int)shape),
        "flicker" => Flicker(size),
        "walk" => Walk(size),
        "drift" => () => size * Time,
        "ramp" => () => size * _index,
        "tone" => Tone(size, shape),
        "spikes" => () => _random.NextDouble() >= shape ? 0 : _random.NextBoolean() ? size : -size,
        "step" => () => Time >= shape ? size : 0,
        "settle" => () => size * Math.Exp(-Time / shape),
        _ => null,
    };

    private double Gaussian() => _random.NextGaussian();

    private Func<double> Autoregressive(double sd, double phi)
    {
        double state = sd * Gaussian();
        double innovation = sd * Math.Sqrt(1 - (phi * phi));
        return () => state = (phi * state) + (innovation * Gaussian());
    }

    private Func<double> MovingAverage(double sd, int length)
    {
        double[] past = [.. Enumerable.Range(0, length).Select(_ => Gaussian())];
        double sum = past.Sum();
        return () =>
        {
            ref double oldest = ref past[_index % length];
            sum -= oldest;
            sum += oldest = Gaussian();
            return sd * sum / Math.Sqrt(length);
        };
    }

    // Equal relaxations an octave apart sum to a 1/f spectrum between their time constants.
    private Func<double> Flicker(double sd)
    {
        Func<double>[] octaves = [.. Enumerable.Range(0, FlickerOctaves)
            .Select(octave => Autoregressive(sd / Math.Sqrt(FlickerOctaves), Math.Exp(-2.0 / (1 << octave))))];
        return () =>
        {
            double sum = 0;
            foreach (Func<double> octave in octaves)
            {
                sum += octave();
            }

            return sum;
        };
    }

    private Func<double> Walk(double sd)
    {
        double position = 0;
        return () => position += sd * Gaussian();
    }

    private Func<double> Tone(double amplitude, double hertz)
    {
        double phase = 2 * _random.NextDouble();
        return () => amplitude * double.SinPi((2 * hertz * Time) + phase);
    }
}
