using System.Numerics;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>Normal noise with a given autocorrelation, by circulant embedding: white noise filtered by the root of the spectrum.</summary>
internal sealed class NoiseSource
{
    private readonly double _spread;
    private readonly double[] _buffer;
    private readonly (RealFourierTransform Plan, double[] Gains)? _filter;

    public NoiseSource(int length, double spread, IReadOnlyList<double> acf)
    {
        int lags = acf.Count;
        int size = Fourier.SizeFor(Math.Max(length, lags + 1L) + lags);
        _spread = spread;
        _buffer = new double[lags == 0 ? length : size + 2];
        if (lags == 0)
        {
            return;
        }

        _buffer[0] = 1;
        for (int lag = 1; lag <= lags; lag++)
        {
            _buffer[lag] = _buffer[size - lag] = acf[lag - 1];
        }

        // An estimate that was cut off has a spectrum that dips below zero. Without the dips it must be scaled back to variance 1.
        RealFourierTransform plan = Fourier.Plan(size);
        double[] power = [.. plan.Forward(_buffer).ToArray().Select(bin => Math.Max(0, bin.Real))];
        double variance = ((2 * power.Sum()) - power[0] - power[^1]) / size;
        _filter = (plan, [.. power.Select(bin => Math.Sqrt(bin / variance))]);
    }

    public void AddTo(Span<double> record, Random random)
    {
        ErrorLaw.Normal.Draw(random, _buffer);
        if (_filter is var (plan, gains))
        {
            Span<Complex> spectrum = plan.Forward(_buffer);
            for (int bin = 0; bin < gains.Length; bin++)
            {
                spectrum[bin] *= gains[bin];
            }

            plan.Inverse(spectrum);
        }

        Vectors.MultiplyAdd(_buffer.AsSpan(0, record.Length), _spread, record, record);
    }
}
