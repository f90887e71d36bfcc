using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>A response's body that hangs up on a client who has stopped reading, so that its place is free again.</summary>
internal sealed class ImpatientStream(Stream body, HttpContext context) : Stream
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static Task Wrap(HttpContext context, RequestDelegate next)
    {
        context.Response.Body = new ImpatientStream(context.Response.Body, context);
        return next(context);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        // In pieces, so that a slow client is not taken for one that has stopped.
        const int Piece = 64 << 10;
        for (int done = 0; done < buffer.Length; done += Piece)
        {
            try
            {
                await body.WriteAsync(buffer[done..Math.Min(done + Piece, buffer.Length)], cancellationToken).AsTask().WaitAsync(Patience, cancellationToken);
            }
            catch (TimeoutException)
            {
                context.Abort();
                throw new OperationCanceledException("The client has stopped reading.");
            }
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task FlushAsync(CancellationToken cancellationToken) => body.FlushAsync(cancellationToken);

    public override void Flush() => body.Flush();

    public override void Write(byte[] buffer, int offset, int count) => body.Write(buffer, offset, count);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
