using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>
/// What another program writes into this one. A thread reads it, since a pipe cannot be read with a timeout on every system.
/// </summary>
internal sealed class StandardInputPort : IBytePort
{
    private static readonly Lazy<BlockingCollection<byte[]>> Chunks = new(StartReading);

    private readonly ReceivedBytes _received = new();

    public StandardInputPort()
    {
        if (Chunks.Value.IsCompleted)
        {
            throw Ended();
        }
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        if (_received.IsEmpty && Chunks.Value.TryTake(out byte[]? chunk, (int)Math.Ceiling(Math.Clamp(seconds, 0, 60) * 1000)))
        {
            _received.Set(chunk, endsMessage: chunk.Length == 0);
        }
        else if (_received.IsEmpty && Chunks.Value.IsCompleted)
        {
            throw Ended();
        }

        return _received.Read(buffer);
    }

    public void Write(ReadOnlySpan<byte> bytes) => throw PortErrors.OnlyListens("Standard input");

    // The thread goes on reading for the next connection.
    public void Dispose()
    {
    }

    private static DeviceException Ended() => DeviceException.CannotOpen("Standard input has ended.");

    private static BlockingCollection<byte[]> StartReading()
    {
        BlockingCollection<byte[]> chunks = new(boundedCapacity: 16);
        new Thread(() => Copy(chunks)) { IsBackground = true, Name = "standard input" }.Start();
        return chunks;
    }

    // The empty chunk at the end closes a last line that has no line end.
    private static void Copy(BlockingCollection<byte[]> chunks)
    {
        try
        {
            using Stream input = Console.OpenStandardInput();
            byte[] buffer = new byte[8192];
            for (int count = 1; count > 0;)
            {
                count = input.Read(buffer);
                chunks.Add(buffer[..count]);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An input that cannot be read has ended.
        }

        chunks.CompleteAdding();
    }
}
