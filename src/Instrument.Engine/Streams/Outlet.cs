using System.Threading.Channels;
using Serilog;

namespace Instrument.Engine.Streams;

/// <summary>Carries items to one observer on the thread pool, so that whoever writes never waits for it or feels its exceptions.</summary>
internal sealed class Outlet<T> : IDisposable
{
    private readonly Channel<T> _queue;
    private volatile bool _isDisposed;

    /// <param name="observer">Called one item at a time. If it throws, it is called no more.</param>
    /// <param name="capacity">Beyond so many waiting items, the oldest makes room.</param>
    /// <param name="log">Told of an observer that throws.</param>
    public Outlet(IObserver<T> observer, int capacity, ILogger log)
    {
        _queue = Channel.CreateBounded<T>(new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest });
        _ = Task.Run(() => DeliverAsync(observer, log));
    }

    public void Write(T item) => _queue.Writer.TryWrite(item);

    /// <summary>The observer still gets what waits.</summary>
    public void Complete() => _queue.Writer.TryComplete();

    public void Dispose()
    {
        _isDisposed = true;
        Complete();
    }

    private async Task DeliverAsync(IObserver<T> observer, ILogger log)
    {
        try
        {
            await foreach (T item in _queue.Reader.ReadAllAsync().ConfigureAwait(false))
            {
                if (_isDisposed)
                {
                    return;
                }

                observer.OnNext(item);
            }

            observer.OnCompleted();
        }
        catch (Exception error)
        {
            Dispose();
            log.Error(error, "A subscriber failed, and gets nothing further.");
        }
    }
}
