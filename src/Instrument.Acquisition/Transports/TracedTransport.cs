using Serilog;

namespace Instrument.Acquisition.Transports;

/// <summary>Logs every byte that passes through a transport.</summary>
internal sealed class TracedTransport(ITransport inner, string port, ILogger log) : ITransport
{
    public int Read(Span<byte> buffer, double seconds)
    {
        int count = inner.Read(buffer, seconds);
        if (count > 0)
        {
            log.Information("{Port:l} < {Bytes:l}", port, ByteText.Show(buffer[..count]));
        }

        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        log.Information("{Port:l} > {Bytes:l}", port, ByteText.Show(bytes));
        inner.Write(bytes);
    }

    public void Dispose() => inner.Dispose();
}
