namespace Instrument.Statistics;

/// <summary>One tone of a <see cref="SignalModel"/>: Cos · cos ωt + Sin · sin ωt, with t counted in slots from mid-record.</summary>
internal sealed class ToneTerm(double frequency, bool isFixed)
{
    private double[] _cos = [];
    private double[] _sin = [];
    private (double Cos, double Sin, double Slope) _variances;

    /// <summary>In cycles a reading.</summary>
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

    /// <summary>One table, turned to each stretch's phase, is far cheaper than a sine for every reading.</summary>
    public void Fill(double start, Span<double> cos, Span<double> sin)
    {
        if (_cos.Length < cos.Length)
        {
            BuildTable(cos.Length);
        }

        (double turnSin, double turnCos) = double.SinCosPi(2 * Frequency * start);
        ReadOnlySpan<double> tableCos = _cos.AsSpan(0, cos.Length);
        ReadOnlySpan<double> tableSin = _sin.AsSpan(0, cos.Length);
        Vectors.Multiply(tableCos, turnCos, cos);
        Vectors.MultiplyAdd(tableSin, -turnSin, cos, cos);
        Vectors.Multiply(tableSin, turnCos, sin);
        Vectors.MultiplyAdd(tableCos, turnSin, sin, sin);
    }

    /// <summary>The tone's derivative by the phase that it gains over half the record.</summary>
    public void FillSlope(ReadOnlySpan<double> cos, ReadOnlySpan<double> sin, ReadOnlySpan<double> time, Span<double> slope)
    {
        Vectors.Multiply(cos, IsRefined ? Sin : 0, slope);
        Vectors.MultiplyAdd(sin, IsRefined ? -Cos : 0, slope, slope);
        Vectors.Multiply(slope, time, slope);
    }

    /// <summary>Takes one step of the fit; true if the frequency moved by much less than its uncertainty.</summary>
    public bool Update(ReadOnlySpan<double> solution, (double Cos, double Sin, double Slope) variances, double noise, double halfSpan)
    {
        bool isFirst = Amplitude == 0;
        (Cos, Sin, _variances) = (solution[0], solution[1], variances);
        if (!IsRefined)
        {
            return true;
        }

        double gain = Math.Clamp(solution[2], -1, 1);
        Frequency = Math.Clamp(Frequency + (gain / (2 * Math.PI * halfSpan)), 0.4 / halfSpan, 0.5 - (0.1 / halfSpan));
        _cos = [];
        return !isFirst && Math.Abs(gain) <= Math.Max(0.2 * noise * Math.Sqrt(variances.Slope), 1e-13);
    }

    /// <summary>The tone as a result, with its phase at a slot counted from the record's start.</summary>
    public Tone Describe(double halfSpan, double phaseSlot, double interval)
    {
        double uGain = Math.Sqrt(Noise * _variances.Slope);
        double time = phaseSlot - halfSpan;
        double phase = Math.IEEERemainder((2 * Math.PI * Frequency * time) - Math.Atan2(Sin, Cos), 2 * Math.PI);
        double uPhase = Math.Min(double.Hypot(Amplitude > 0 ? UAmplitude / Amplitude : Math.PI, uGain * time / halfSpan), Math.PI / Math.Sqrt(3));
        double? uFrequency = isFixed ? null : (IsRefined ? uGain / (2 * Math.PI) : 0.25) / halfSpan / interval;
        return new(Frequency / interval, uFrequency, Amplitude, UAmplitude, phase, uPhase, Mains: null);
    }

    // Doubling by rotation keeps the error to a few units in the last place.
    private void BuildTable(int length)
    {
        (_cos, _sin) = (new double[length], new double[length]);
        _cos[0] = 1;
        for (int filled = 1; filled < length; filled *= 2)
        {
            int more = Math.Min(filled, length - filled);
            Fill(filled, _cos.AsSpan(filled, more), _sin.AsSpan(filled, more));
        }
    }
}
