namespace Instrument.Files.Lines;

/// <summary>Shows the first bytes of a stream without using them up, which a pipe cannot do itself.</summary>
internal sealed class HeadStream : ForwardStream
{
    private readonly Stream _inner;
    private readonly long _mostBytes;
    private readonly byte[] _head = new byte[8192];
    private readonly int _headLength;
    private long _position;

    public HeadStream(Stream inner, long mostBytes = long.MaxValue)
    {
        _inner = inner;
        _mostBytes = mostBytes;
        _headLength = inner.ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    public bool HeadIsAll => _headLength < _head.Length;

    public override int Read(Span<byte> buffer)
    {
        int count;
        if (_position < _headLength)
        {
            count = Math.Min(buffer.Length, _headLength - (int)_position);
            Head.Slice((int)_position, count).CopyTo(buffer);
        }
        else
        {
            count = HeadIsAll ? 0 : _inner.Read(buffer);
        }

        _position += count;
        return _position <= _mostBytes
            ? count
            : throw new IOException($"It unpacks to more than {_mostBytes >> 30} GiB, the limit. Unpack it first.");
    }

    /// <summary>The whole content, for formats that keep their index at the end.</summary>
    public Stream Seekable()
    {
        if (_inner.CanSeek)
        {
            _inner.Position = 0;
            return _inner;
        }

        MemoryStream copy = new();
        byte[] block = new byte[65536];
        int count;
        while ((count = Read(block.AsSpan())) > 0)
        {
            if (copy.Length + count > FileLimits.PackageBytes)
            {
                throw new IOException(
                    $"Through a pipe or gzip this format is limited to {FileLimits.PackageBytes >> 30} GiB. Name the plain file.");
            }

            copy.Write(block, 0, count);
        }

        copy.Position = 0;
        return copy;
    }
}
