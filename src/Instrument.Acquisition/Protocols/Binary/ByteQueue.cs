namespace Instrument.Acquisition.Protocols.Binary;

/// <summary>Bytes that wait to become a frame, in a buffer of fixed size.</summary>
internal sealed class ByteQueue(int capacity)
{
    private readonly byte[] _buffer = new byte[capacity];
    private int _start;
    private int _end;

    public ReadOnlySpan<byte> Bytes => _buffer.AsSpan(_start, _end - _start);

    public int Room => capacity - Bytes.Length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        Bytes.CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        bytes.CopyTo(_buffer.AsSpan(_end));
        _end += bytes.Length;
    }

    public void Skip(int count) => _start += count;
}
