using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Transports;

/// <summary>One device's use of a port that carries a stream of bytes. On a shared bus, read and write only during a turn.</summary>
internal class Link(Bus bus, StandClock clock, CancellationToken stop) : IBytePort
{
    // After a request to stop, a reply that is on its way is still worth this long a wait.
    private const double Grace = 0.5;

    private readonly int _generation = bus.Generation;
    private double? _stopBy;
    private bool _hasLeft;

    /// <summary>
    /// A serial line or a socket: the instrument talks when it likes, and may have remote mode, prompts, a clear character.
    /// </summary>
    public virtual bool IsByteStream => true;

    /// <summary>Reading makes the instrument talk, so nothing may be read that was not asked for.</summary>
    public bool ReadsOnRequest => !IsByteStream;

    /// <summary>The port as it was found: a USB name has become a path.</summary>
    public PortAddress Port { get; } = bus.Request.Port;

    /// <summary>Who sends, on a port that anyone can send to. It stands for the device's identity.</summary>
    public string? Sender { get; private set; }

    /// <summary>The longest single wait, after which a request to stop is noticed.</summary>
    protected virtual double Slice => 0.25;

    protected Bus Bus => bus;

    protected StandClock Clock => clock;

    protected IBytePort Transport =>
        bus.Generation == _generation ? bus.Transport : throw DeviceException.Lost(bus.Path, "the shared port was opened again");

    /// <summary>The kind of link that suits the bus's transport.</summary>
    public static Link Over(Bus bus, StandClock clock, CancellationToken stop) =>
        bus.CarriesMessages ? new MessageLink(bus, clock, stop) : new Link(bus, clock, stop);

    public virtual Bus.Turn TakeTurn() => bus.TakeTurn();

    /// <summary>Waits for bytes until the clock reads <paramref name="deadline"/>; 0 if none came.</summary>
    public virtual int Read(Span<byte> buffer, double deadline)
    {
        while (true)
        {
            if (stop.IsCancellationRequested && clock.Now > (_stopBy ??= clock.Now + Grace))
            {
                throw new OperationCanceledException(stop);
            }

            double left = deadline - clock.Now;
            int count = Transfer(buffer, default, Math.Min(left, Slice));
            if (count > 0 || Slice >= left)
            {
                return count;
            }
        }
    }

    int IBytePort.Read(Span<byte> buffer, double seconds) => Read(buffer, clock.Now + seconds);

    public void Write(ReadOnlySpan<byte> bytes) => Transfer(default, bytes, 0);

    public virtual void WriteLine(string command, string ending) => Write(Encoding.Latin1.GetBytes(command + ending));

    /// <summary>Throws away what comes until the line has been quiet for a while; false if it never was.</summary>
    public virtual bool Settle(double quiet, double longest)
    {
        Span<byte> discarded = stackalloc byte[4096];
        for (double end = clock.Now + longest; Read(discarded, clock.Now + quiet) > 0;)
        {
            if (clock.Now > end)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes the instrument drop what it is doing. On a stream that is Ctrl+C, which only some instruments know.</summary>
    public virtual void Clear(string ending) => WriteLine("\u0003", ending);

    /// <summary>Gives the front panel back, where the bus itself took it.</summary>
    public virtual void GoToLocal()
    {
    }

    /// <summary>Allows a little more reading after a request to stop, for what must be done before the last commands.</summary>
    public void ExtendStopDeadline() => _stopBy = clock.Now + (4 * Grace);

    public void Dispose()
    {
        if (!_hasLeft)
        {
            _hasLeft = true;
            bus.Leave();
        }
    }

    private int Transfer(Span<byte> into, ReadOnlySpan<byte> from, double seconds)
    {
        IBytePort transport = Transport;
        try
        {
            if (!from.IsEmpty)
            {
                Log('>', from);
                transport.Write(from);
            }

            int count = into.IsEmpty ? 0 : transport.Read(into, seconds);
            Sender ??= (transport as UdpPort)?.Sender?.ToString();
            Log('<', into[..count]);
            return count;
        }
        catch (DeviceException)
        {
            bus.Close();
            throw;
        }
    }

    private void Log(char direction, ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            bus.Request.Capture?.Add(direction, bytes);
            bus.Request.Trace?.Information("{Port:l} {Direction:l} {Bytes:l}", Port.Text, $"{direction}", ByteText.Show(bytes));
        }
    }
}
