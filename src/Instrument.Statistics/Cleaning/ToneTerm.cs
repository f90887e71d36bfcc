using System.Numerics;
using System.Runtime.CompilerServices;

namespace Instrument.Statistics;

/// <summary>One tone of a <see cref="SignalModel"/>: Cos · cos ωt + Sin · sin ωt, with t counted in slots from mid-record.</summary>
internal sealed class ToneTerm(double frequency, bool isFixed)
{
    // One stretch of the wave, turned to each stretch's phase, is far cheaper than a sine for every reading.
    private readonly double[] _cos = new double[CrossProducts.Stretch];
    private readonly double[] _sin = new double[CrossProducts.Stretch];
    private double _tabulated = double.NaN;
    private (double Cos, double Sin, double Slope) _variances;

    /// <summary>In cycles per reading.</summary>
    public double Frequency { get; private set; } = frequency;

    public bool IsFixed => isFixed;

    public double Cos { get; private set; }

    public double Sin { get; private set; }

    public double Amplitude => double.Hypot(Cos, Sin);

    /// <summary>The noise spectrum beside the tone, as the variance of white noise of that level.</summary>
    public double Noise { get; set; }

    public double UAmplitude => Math.Sqrt(Noise * Math.Max(_variances.Cos, _variances.Sin));

    // At half the sampling rate a frequency cannot be refined: amplitude, phase and frequency are then one unknown.
    private bool IsRefined => !isFixed && Frequency < 0.5;

    /// <summary>
    /// A stretch of the tone's three columns, in whole vectors. The slope is its derivative by the phase that it gains over half the
    /// record.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double start, ReadOnlySpan<double> time, Span<double> cos, Span<double> sin, Span<double> slope)
    {
        (double turnSin, double turnCos) = Turn(start);
        (double byCos, double bySin) = IsRefined ? (Sin, -Cos) : (0, 0);
        ReadOnlySpan<Vector<double>> u = Vectors.Whole(time);
        ReadOnlySpan<Vector<double>> tableCos = Vectors.Whole(_cos.AsSpan())[..u.Length];
        ReadOnlySpan<Vector<double>> tableSin = Vectors.Whole(_sin.AsSpan())[..u.Length];
        Span<Vector<double>> cosines = Vectors.Whole(cos)[..u.Length];
        Span<Vector<double>> sines = Vectors.Whole(sin)[..u.Length];
        Span<Vector<double>> slopes = Vectors.Whole(slope)[..u.Length];
        for (int v = 0; v < u.Length; v++)
        {
            Vector<double> c = (tableCos[v] * turnCos) - (tableSin[v] * turnSin);
            Vector<double> s = (tableSin[v] * turnCos) + (tableCos[v] * turnSin);
            cosines[v] = c;
            sines[v] = s;
            slopes[v] = ((c * byCos) + (s * bySin)) * u[v];
        }
    }

    public void SubtractFrom(Span<double> stretch, double start)
    {
        (double turnSin, double turnCos) = Turn(start);
        Vectors.MultiplyAdd(_cos.AsSpan(0, stretch.Length), -((Cos * turnCos) + (Sin * turnSin)), stretch, stretch);
        Vectors.MultiplyAdd(_sin.AsSpan(0, stretch.Length), (Cos * turnSin) - (Sin * turnCos), stretch, stretch);
    }

    /// <summary>Takes one step of the fit; true if the frequency moved by much less than its uncertainty.</summary>
    public bool Update(ReadOnlySpan<double> solution, (double Cos, double Sin, double Slope) variances, double noise, double halfSpan)
    {
        bool isFirst = Amplitude == 0;
        Cos = solution[0];
        Sin = solution[1];
        _variances = variances;
        if (!IsRefined)
        {
            return true;
        }

        double gain = Math.Clamp(solution[2], -1, 1);
        Frequency = Math.Clamp(Frequency + (gain / (2 * Math.PI * halfSpan)), 0.4 / halfSpan, 0.5 - (0.1 / halfSpan));
        return !isFirst && Math.Abs(gain) <= Math.Max(0.2 * noise * Math.Sqrt(variances.Slope), 1e-13);
    }

    /// <summary>The tone as a result, with its phase at a slot counted from the record's start.</summary>
    public Tone Describe(double halfSpan, double phaseSlot, double interval)
    {
        double uGain = Math.Sqrt(Noise * _variances.Slope);
        double time = phaseSlot - halfSpan;
        double phase = Math.IEEERemainder((2 * Math.PI * Frequency * time) - Math.Atan2(Sin, Cos), 2 * Math.PI);
        double uPhase =
            Math.Min(double.Hypot(Amplitude > 0 ? UAmplitude / Amplitude : Math.PI, uGain * time / halfSpan), Math.PI / Math.Sqrt(3));
        double? uFrequency = isFixed ? null : (IsRefined ? uGain / (2 * Math.PI) : 0.25) / halfSpan / interval;
        return new(Frequency / interval, uFrequency, Amplitude, UAmplitude, phase, uPhase, Mains: null);
    }

    /// <summary>The rotation that takes the table to a stretch that begins at this time.</summary>
    private (double Sin, double Cos) Turn(double start)
    {
        if (_tabulated != Frequency)
        {
            Tabulate();
        }

        return double.SinCosPi(2 * Frequency * start);
    }

    // Doubling by rotation keeps the error to a few units in the last place.
    private void Tabulate()
    {
        _cos[0] = 1;
        _tabulated = Frequency;
        for (int filled = 1; filled < _cos.Length; filled *= 2)
        {
            (double sin, double cos) = double.SinCosPi(2 * Frequency * filled);
            for (int i = 0; i < Math.Min(filled, _cos.Length - filled); i++)
            {
                _cos[filled + i] = (_cos[i] * cos) - (_sin[i] * sin);
                _sin[filled + i] = (_sin[i] * cos) + (_cos[i] * sin);
            }
        }
    }
}
