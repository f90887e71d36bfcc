namespace Instrument.Acquisition.Transports;

/// <summary>Datagrams or broker messages that hold whole lines, with or without a last line end.</summary>
internal sealed class LineMessages(Action<string>? warn)
{
    private const int EndedToBeAHabit = 8;

    private readonly ReceivedBytes _received = new();
    private long _endedInARow;
    private bool _hasWarned;

    public bool IsEmpty => _received.IsEmpty;

    /// <summary>Takes the next message, which must stay as it is until it has been read.</summary>
    public void Set(ReadOnlyMemory<byte> message)
    {
        if (message.IsEmpty)
        {
            return;
        }

        bool isEnded = message.Span.TrimEnd("\0 "u8) is [.., (byte)'\n' or (byte)'\r'];
        bool mayBeCut = !isEnded && _endedInARow >= EndedToBeAHabit;
        _endedInARow = isEnded ? _endedInARow + 1 : 0;
        if (!mayBeCut)
        {
            _received.Set(message, endsMessage: true);
            return;
        }

        // A serial bridge may cut 1.25 into 1.2 and 5. Neither the parts nor their join can be trusted, so they become one garbled line.
        _received.Set((byte[])[.. message.Span, .. "??"u8], endsMessage: false);
        if (!_hasWarned)
        {
            warn?.Invoke("A message lacks the line end that the others have, so its line may be cut and is left out. "
                + "Make the sender keep each line in one message.");
        }

        _hasWarned = true;
    }

    public int Read(Span<byte> buffer) => _received.Read(buffer);
}
