using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Transports;

/// <summary>One device's use of a port. On a shared bus, read and write only during a turn.</summary>
internal class Link(Bus bus, StandClock clock, CancellationToken stop) : IDisposable
{
    private const double Slice = 0.25;

    // After a request to stop, a reply that is on its way is still worth this long a wait.
    private const double Grace = 0.5;

    private readonly int _generation = bus.Generation;
    private readonly bool _isUsbTmc = PortName.IsUsbTmc(bus.Path);
    private double? _stopBy;

    /// <summary>A serial line, with the quirks of one: remote mode, prompts, a clear character.</summary>
    public virtual bool IsSerial => !_isUsbTmc;

    /// <summary>Reading makes the instrument talk, so nothing may be read that was not asked for.</summary>
    public bool ReadsOnRequest => !IsSerial;

    protected Bus Bus => bus;

    protected StandClock Clock => clock;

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

            // An abandoned usbtmc read aborts the transfer, so it is not cut into slices.
            double left = deadline - clock.Now;
            double wait = _isUsbTmc ? left : Math.Min(left, Slice);
            int count = Transfer(buffer, default, wait);
            if (count > 0 || wait >= left)
            {
                return count;
            }
        }
    }

    public void Write(ReadOnlySpan<byte> bytes) => Transfer(default, bytes, 0);

    public virtual void WriteLine(string command, string ending) => Write(Encoding.Latin1.GetBytes(command + (IsSerial ? ending : "\n")));

    /// <summary>Throws away what comes until the line has been quiet for a while; false if it never was.</summary>
    public virtual bool Settle(double quiet, double longest)
    {
        Span<byte> discarded = stackalloc byte[4096];
        for (double end = clock.Now + longest; !ReadsOnRequest && Read(discarded, clock.Now + quiet) > 0;)
        {
            if (clock.Now > end)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Allows a little more reading after a request to stop, for what must be done before the last commands.</summary>
    public void Linger() => _stopBy = clock.Now + (4 * Grace);

    /// <summary>Gives the front panel back, where the bus itself took it.</summary>
    public virtual void GoToLocal()
    {
    }

    public void Dispose() => bus.Leave();

    private int Transfer(Span<byte> into, ReadOnlySpan<byte> from, double seconds)
    {
        ITransport transport = bus.Generation == _generation ? bus.Transport : throw DeviceException.Lost(bus.Path, "the shared port was opened again");
        try
        {
            if (!from.IsEmpty)
            {
                transport.Write(from);
            }

            return into.IsEmpty ? 0 : transport.Read(into, seconds);
        }
        catch (DeviceException)
        {
            bus.Close();
            throw;
        }
    }
}
