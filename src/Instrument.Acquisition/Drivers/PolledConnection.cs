using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Drivers;

/// <summary>The base of a connection that gives one reading of each channel when asked. It is asked at the device's interval.</summary>
public abstract class PolledConnection : IDeviceConnection, IPolled
{
    private readonly double[] _scan;
    private readonly Poller _poller;

    protected PolledConnection(DeviceContext context, params IReadOnlyList<DeviceChannel> channels)
    {
        Channels = channels;
        _scan = new double[channels.Count];
        _poller = new Poller(context, Pacing.Default, this);
    }

    /// <summary>What the instrument calls itself. Another identity begins a new run.</summary>
    public virtual string? Identity => null;

    public IReadOnlyList<DeviceChannel> Channels { get; }

    ReadOnlySpan<double> IPolled.Scan => _scan;

    string IPolled.Problem => "";

    public void Read() => _poller.Read();

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    GapCause? IPolled.Poll()
    {
        // A channel that the driver leaves out must not repeat its last value.
        Array.Fill(_scan, double.NaN);
        Poll(_scan);
        return null;
    }

    /// <summary>Takes one reading of each channel: NaN if it is invalid, an infinity for an overload.</summary>
    protected abstract void Poll(Span<double> scan);

    /// <summary>Lets go of the instrument.</summary>
    protected virtual void Close()
    {
    }
}
