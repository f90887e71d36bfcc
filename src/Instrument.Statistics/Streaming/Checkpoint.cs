using System.Runtime.InteropServices;

namespace Instrument.Statistics;

/// <summary>
/// Writes or reads a run's state. Each class lists its fields once for both directions, so the two cannot fall out of step.
/// </summary>
internal sealed class Checkpoint(Stream stream, bool isLoading)
{
    public bool IsLoading => isLoading;

    public static void Require(bool condition)
    {
        if (!condition)
        {
            throw new InvalidDataException("The checkpoint is damaged, or from a later version.");
        }
    }

    public void Value<T>(ref T value)
        where T : unmanaged => Bytes(MemoryMarshal.AsBytes(new Span<T>(ref value)));

    public void Count(ref int count, int max)
    {
        Value(ref count);
        Require(count >= 0 && count <= max);
    }

    public void Values(Span<double> values) => Bytes(MemoryMarshal.AsBytes(values));

    // .NET runs this program on little-endian machines only, so memory order is file order.
    private void Bytes(Span<byte> bytes)
    {
        if (isLoading)
        {
            Require(stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length);
        }
        else
        {
            stream.Write(bytes);
        }
    }
}
