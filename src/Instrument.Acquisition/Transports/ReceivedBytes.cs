namespace Instrument.Acquisition.Transports;

/// <summary>A message that has arrived whole, and is handed out in pieces as its reader has room.</summary>
internal sealed class ReceivedBytes
{
    private ReadOnlyMemory<byte> _rest;
    private byte _last = (byte)'\n';
    private bool _owesLineEnd;

    public bool IsEmpty => _rest.IsEmpty && !_owesLineEnd;

    /// <summary>Takes the next bytes, which must stay as they are until they have been read. A message's end becomes a line end.</summary>
    public void Set(ReadOnlyMemory<byte> bytes, bool endsMessage)
    {
        _rest = bytes;
        _last = bytes.IsEmpty ? _last : bytes.Span[^1];
        _owesLineEnd = endsMessage && _last != '\n';
    }

    public int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, _rest.Length);
        _rest.Span[..count].CopyTo(buffer);
        _rest = _rest[count..];
        if (_rest.IsEmpty && _owesLineEnd && count < buffer.Length)
        {
            _last = buffer[count++] = (byte)'\n';
            _owesLineEnd = false;
        }

        return count;
    }
}
