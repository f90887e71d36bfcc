using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>A port with the devices that use it. It is open while any does, and they take turns in the order of asking.</summary>
internal sealed class Bus
{
    private readonly object _queue = new();
    private long _nextTicket;
    private long _serving;
    private int _users;
    private LineSettings? _line;
    private ITransport? _transport;

    /// <summary>The name under which the port was last opened.</summary>
    public string Path { get; private set; } = "";

    /// <summary>Counts the times that the port was opened, so that a user notices it is no longer on the one it set up.</summary>
    public int Generation { get; private set; }

    public ITransport Transport => _transport ?? throw DeviceException.Lost(Path, "the shared port was lost");

    public GpibAdapter Adapter { get; } = new();

    public void Join(string path, LineSettings line, Func<ITransport> open)
    {
        using Turn turn = TakeTurn();
        if (_transport is null)
        {
            (_transport, _line, Path) = (open(), line, path);
            (Adapter.Selected, Adapter.IsSetUp) = (null, false);
            Generation++;
        }
        else if (line != _line && !PortName.IsNetwork(path))
        {
            throw DeviceException.Refused($"{path} is shared with a device that uses {_line!.Baud} baud {_line.Format}. Give both the same line settings.");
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
