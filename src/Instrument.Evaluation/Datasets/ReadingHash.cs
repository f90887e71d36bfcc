using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Instrument.Evaluation.Datasets;

/// <summary>Identifies a record.</summary>
/// <param name="Hex">SHA-256 of the valid readings in time order, each as a little-endian IEEE 754 double.</param>
/// <param name="Valid">How many those are.</param>
public sealed record ReadingHash(string Hex, long Valid)
{
    public static ReadingHash Of(ReadOnlySpan<double> readings)
    {
        using ReadingHasher hasher = new();
        hasher.Add(readings);
        return hasher.Finish();
    }
}

internal sealed class ReadingHasher : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly byte[] _bytes = new byte[4096];
    private int _filled;
    private long _valid;

    public void Add(ReadOnlySpan<double> readings)
    {
        foreach (double reading in readings)
        {
            if (!double.IsFinite(reading))
            {
                continue;
            }

            BinaryPrimitives.WriteDoubleLittleEndian(_bytes.AsSpan(_filled), reading);
            (_filled, _valid) = ((_filled + sizeof(double)) % _bytes.Length, _valid + 1);
            if (_filled == 0)
            {
                _hash.AppendData(_bytes);
            }
        }
    }

    public ReadingHash Finish()
    {
        _hash.AppendData(_bytes, 0, _filled);
        return new(Convert.ToHexStringLower(_hash.GetHashAndReset()), _valid);
    }

    public void Dispose() => _hash.Dispose();
}
