using System.Numerics;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>The orthonormal DCT-II of any length: Makhoul's reordering, then Bluestein's convolution.</summary>
internal sealed class CosineTransform
{
    private readonly FastFourierTransform _plan;
    private readonly Complex[] _chirp;
    private readonly Complex[] _kernel;
    private readonly Complex[] _buffer;

    public CosineTransform(int length)
    {
        _plan = new(Fourier.SizeFor((2L * length) - 1));
        _chirp = new Complex[length];
        _kernel = new Complex[_plan.Length];
        _buffer = new Complex[_plan.Length];
        for (int k = 0; k < length; k++)
        {
            (double sin, double cos) = double.SinCosPi((double)((long)k * k % (2L * length)) / length);
            _chirp[k] = new(cos, -sin);
            _kernel[k] = _kernel[(_plan.Length - k) % _plan.Length] = new(cos, sin);
        }

        _plan.Forward(_kernel);
    }

    /// <summary>Two series for the price of one, as the real and imaginary parts of one transform.</summary>
    public (double[] First, double[] Second) Of(double[] first, double[] second)
    {
        int n = _chirp.Length;
        Array.Clear(_buffer);
        for (int i = 0; i < n; i++)
        {
            int place = i % 2 == 0 ? i / 2 : n - 1 - (i / 2);
            _buffer[place] = new Complex(first[i], second[i]) * _chirp[place];
        }

        _plan.Forward(_buffer);
        for (int k = 0; k < _buffer.Length; k++)
        {
            _buffer[k] *= _kernel[k];
        }

        _plan.Inverse(_buffer);
        (double[] a, double[] b) = (new double[n], new double[n]);
        for (int k = 0; k < n; k++)
        {
            int opposite = k == 0 ? 0 : n - k;
            (Complex ahead, Complex back) = (_buffer[k] * _chirp[k], Complex.Conjugate(_buffer[opposite] * _chirp[opposite]));
            (double sin, double cos) = double.SinCosPi(k / (2.0 * n));
            Complex turn = new Complex(cos, -sin) * (Math.Sqrt((k == 0 ? 1.0 : 2) / n) / 2);
            (a[k], b[k]) = (((ahead + back) * turn).Real, ((ahead - back) * turn).Imaginary);
        }

        return (a, b);
    }
}
