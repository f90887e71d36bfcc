using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Drivers;

/// <summary>What a driver works with during one connection. Any port that it opened is closed when the connection ends.</summary>
public sealed class DeviceContext : IDisposable
{
    // A dead device holds a shared bus for this long, and for its whole timeout only at every few attempts.
    private const double BriefTimeout = 0.15;
    private const int AttemptsPerFullTimeout = 8;

    private readonly Buses _buses;
    private readonly ILogger _log;
    private Link? _link;
    private bool _isBrief;
    private Action? _sendLastCommands;

    internal DeviceContext(DeviceSettings device, StandClock clock, Buses buses, ILogger log, SampleWriter writer, CancellationToken stop)
    {
        Device = device;
        Clock = clock;
        Writer = writer;
        Stop = stop;
        _buses = buses;
        _log = log;
    }

    public DeviceSettings Device { get; }

    public StandClock Clock { get; }

    public IReadingWriter Output => Writer;

    /// <summary>Cancelled when the device is to stop.</summary>
    public CancellationToken Stop { get; }

    internal SampleWriter Writer { get; }

    /// <summary>Sleeps in place of the clock, for a device that commands must be able to wake.</summary>
    internal Func<double, bool>? Sleep { get; init; }

    /// <summary>How many attempts in a row have met only silence.</summary>
    internal int SilentAttempts { get; init; }

    /// <summary>Seconds to wait for a reply: the device's timeout, or less while it seems dead and others need its bus.</summary>
    internal double ReplyTimeout => _isBrief ? Math.Min(BriefTimeout, Device.Timeout) : Device.Timeout;

    /// <summary>Opens the device's port, whatever its kind.</summary>
    public IBytePort OpenPort() => Connect();

    /// <summary>
    /// Sleeps until the clock reads this. False if it was woken early; <see cref="IDeviceConnection.Read"/> should then return.
    /// </summary>
    public bool WaitUntil(double seconds)
    {
        if (Sleep is not null)
        {
            return Sleep(seconds);
        }

        Clock.SleepUntil(seconds, Stop);
        return true;
    }

    /// <summary>
    /// Tells the user of a doubt although readings go on. It is logged as an error, since <c>measure</c> shows nothing less.
    /// </summary>
    public void Warn(string doubt) => _log.Error("{Port:l}: {Doubt:l}", Device.Port.Text, doubt);

    void IDisposable.Dispose() => Close();

    internal Link Connect(bool isShared = false) => _link = Link.Over(Join(isShared), Clock, Stop);

    /// <summary>A byte stream leads to a Prologix adapter. A gateway that carries messages has the address in its port's name.</summary>
    internal Link ConnectGpib(int address)
    {
        Bus bus = Join(isShared: true);
        return _link = bus.CarriesMessages ? Link.Over(bus, Clock, Stop) : new GpibLink(bus, address, () => ReplyTimeout, Clock, Stop);
    }

    internal void Answered() => _isBrief = false;

    /// <summary>These commands end the connection, also one that fails while it is set up.</summary>
    internal void SendOnClose(IEnumerable<string> commands, string ending, double pause = 0) => _sendLastCommands = () =>
    {
        _link!.ExtendStopDeadline();
        using Bus.Turn turn = _link.TakeTurn();
        foreach (string command in commands)
        {
            Clock.SleepUntil(Clock.Now + pause, CancellationToken.None);
            _link.WriteLine(command, ending);
        }

        _link.GoToLocal();
    };

    internal DeviceException Silence(string what) => new(DeviceState.Silent, $"{what} on {Device.Port}. {Advice()}");

    internal string Advice()
    {
        if (!(_link?.Port ?? Device.Port).IsSerial)
        {
            return "Check that the instrument is on and that the profile fits it; --trace shows the bytes.";
        }

        string address = Device.Address is { } number ? $" and address {number}" : "";
        return $"Check the power, the cable, and that the instrument uses {Device.Serial.Baud} baud {Device.Serial.Format}{address}; "
            + "--trace shows the bytes.";
    }

    internal void Close()
    {
        try
        {
            _sendLastCommands?.Invoke();
        }
        catch (Exception error) when (error is DeviceException or OperationCanceledException)
        {
            _log.Debug("{Device:l}: the stop commands could not be sent", Device.Name);
        }
        finally
        {
            _sendLastCommands = null;
            _link?.Dispose();
        }
    }

    private Bus Join(bool isShared)
    {
        PortRequest request = new(Device.Port, Device.Serial)
        {
            IsShared = isShared,
            Trace = Device.Trace ? _log : null,
            Capture = Device.Capture,
            Warn = Warn,
        };
        Bus bus = _buses.Join(request, Stop);
        _isBrief = bus.IsShared && SilentAttempts % AttemptsPerFullTimeout != 0;
        return bus;
    }
}
