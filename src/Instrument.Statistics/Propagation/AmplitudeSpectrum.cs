using System.Numerics;
using FftFlat;

namespace Instrument.Statistics;

/// <summary>
/// The one-sided peak amplitudes of windowed records of one length, which may be any: Bluestein's chirp turns the transform into
/// a convolution of power-of-two size, so that no padding moves a tone off its bin.
/// </summary>
public sealed class AmplitudeSpectrum
{
    private readonly FastFourierTransform _plan;
    private readonly Complex[] _weights;
    private readonly Complex[] _kernel;
    private readonly Complex[] _buffer;

    /// <summary>Prepares the transform. One thread at a time may use it.</summary>
    /// <param name="length">The number of readings.</param>
    /// <param name="cosines">The window, as the coefficients of a periodic cosine sum.</param>
    public AmplitudeSpectrum(int length, IReadOnlyList<double> cosines)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1);
        int size = Fourier.SizeFor(length + (length / 2) + 1L);
        _plan = new(size);
        _weights = new Complex[length];
        _kernel = new Complex[size];
        _buffer = new Complex[size];
        double[] window =
        [
            .. Enumerable.Range(0, length)
                .Select(i => cosines.Select((weight, order) => weight * Math.Cos(2 * Math.PI * order * i / length)).Sum()),
        ];
        double sum = window.Sum();
        for (int i = 0; i < length; i++)
        {
            Complex chirp = Complex.FromPolarCoordinates(1, Math.PI * ((long)i * i % (2L * length)) / length);
            _weights[i] = Complex.Conjugate(chirp) * (window[i] / sum);
            _kernel[(size - i) % size] = chirp;
            if (i <= length / 2)
            {
                _kernel[i] = chirp;
            }
        }

        _plan.Forward(_kernel);
    }

    /// <summary>The windows by name.</summary>
    public static IReadOnlyDictionary<string, double[]> Windows { get; } = new Dictionary<string, double[]>
    {
        ["hann"] = [0.5, -0.5],
        ["rectangular"] = [1],
        ["hamming"] = [0.54, -0.46],
        ["blackman"] = [0.42, -0.5, 0.08],
        ["flat-top"] = [1, -1.933, 1.286, -0.388, 0.0322],
    };

    /// <summary>The amplitudes at length/2 + 1 frequencies, from zero in steps of one cycle per record.</summary>
    /// <param name="record">Of the length that was prepared for, without holes.</param>
    public double[] Of(double[] record)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(record.Length, _weights.Length, nameof(record));
        Array.Clear(_buffer);
        for (int i = 0; i < record.Length; i++)
        {
            _buffer[i] = _weights[i] * record[i];
        }

        _plan.Forward(_buffer);
        for (int i = 0; i < _buffer.Length; i++)
        {
            _buffer[i] *= _kernel[i];
        }

        _plan.Inverse(_buffer);
        double[] amplitudes = new double[(record.Length / 2) + 1];
        for (int bin = 0; bin < amplitudes.Length; bin++)
        {
            amplitudes[bin] = (bin == 0 || 2 * bin == record.Length ? 1 : 2) * _buffer[bin].Magnitude;
        }

        return amplitudes;
    }
}
