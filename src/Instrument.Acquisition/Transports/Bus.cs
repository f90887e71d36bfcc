using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A port with the devices that use it. It is open while any does, and they take turns in the order of asking.</summary>
internal sealed class Bus
{
    private readonly object _queue = new();
    private long _nextTicket;
    private long _serving;
    private int _users;
    private IBytePort? _transport;

    /// <summary>How the port was last opened.</summary>
    public PortRequest Request { get; private set; } = new(new PortAddress("", PortKind.None), new SerialSettings());

    public string Path => Request.Port.Text;

    /// <summary>Counts the times that the port was opened, so that a user notices it is no longer on the one it set up.</summary>
    public int Generation { get; private set; }

    public IBytePort Transport => _transport ?? throw DeviceException.Lost(Path, "the shared port was lost");

    /// <summary>How many wait for their turn.</summary>
    public long Waiting => Math.Max(0, Interlocked.Read(ref _nextTicket) - Interlocked.Read(ref _serving) - 1);

    public bool IsShared => _users > 1;

    public bool CarriesMessages { get; private set; }

    public GpibAdapter Adapter { get; } = new();

    public void Join(PortRequest request, Func<IBytePort> open)
    {
        using Turn turn = TakeTurn();
        if (_transport is null)
        {
            _transport = open();
            Request = request;
            CarriesMessages = _transport is IMessagePort;
            request.Capture?.Opened(CarriesMessages);
            Adapter.Selected = null;
            Adapter.IsSetUp = false;
            Generation++;
        }
        else if (request.Serial != Request.Serial && request.Port.IsSerial)
        {
            string used = $"{Request.Serial.Baud} baud {Request.Serial.Format}";
            throw DeviceException.Refused($"{request.Port} is shared with a device that uses {used}. Give both the same line settings.");
        }

        _users++;
    }

    public void Leave()
    {
        using Turn turn = TakeTurn();
        if (--_users == 0)
        {
            Close();
        }
    }

    /// <summary>Closes the port for all its users; the first to come back opens it again. Call it during a turn.</summary>
    public void Close()
    {
        _transport?.Dispose();
        _transport = null;
    }

    public Turn TakeTurn()
    {
        lock (_queue)
        {
            for (long ticket = _nextTicket++; ticket != _serving;)
            {
                Monitor.Wait(_queue);
            }
        }

        return new Turn(this);
    }

    internal readonly struct Turn(Bus bus) : IDisposable
    {
        public void Dispose()
        {
            lock (bus._queue)
            {
                bus._serving++;
                Monitor.PulseAll(bus._queue);
            }
        }
    }
}
