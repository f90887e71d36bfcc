using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>
/// What another program writes into this one. A thread reads it, since a pipe cannot be read with a timeout on every system.
/// </summary>
internal sealed class StandardInputPort : IBytePort
{
    private readonly BlockingCollection<byte[]> _chunks;
    private readonly ReceivedBytes _received = new();

    public StandardInputPort(BlockingCollection<byte[]> chunks) => _chunks = chunks.IsCompleted ? throw Ended() : chunks;

    /// <summary>The process has one, whatever reads it.</summary>
    public static Lazy<BlockingCollection<byte[]>> OfProcess { get; } = Reading(Console.OpenStandardInput);

    public static Lazy<BlockingCollection<byte[]>> Reading(Func<Stream> open) => new(() =>
    {
        BlockingCollection<byte[]> chunks = new(boundedCapacity: 16);
        new Thread(() => Copy(open, chunks)) { IsBackground = true, Name = "standard input" }.Start();
        return chunks;
    });

    public int Read(Span<byte> buffer, double seconds)
    {
        if (_received.IsEmpty && _chunks.TryTake(out byte[]? chunk, (int)Math.Ceiling(Math.Clamp(seconds, 0, 60) * 1000)))
        {
            _received.Set(chunk, endsMessage: chunk.Length == 0);
        }
        else if (_received.IsEmpty && _chunks.IsCompleted)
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

    // The empty chunk at the end closes a last line that has no line end.
    private static void Copy(Func<Stream> open, BlockingCollection<byte[]> chunks)
    {
        try
        {
            using Stream input = open();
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
