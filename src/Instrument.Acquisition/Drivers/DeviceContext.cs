using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;
using Serilog;

namespace Instrument.Acquisition.Drivers;

/// <summary>What a driver works with during one connection. Any port that it opened is closed when the connection ends.</summary>
public sealed class DeviceContext : IDisposable
{
    private readonly Buses _buses;
    private readonly ILogger _log;
    private Link? _link;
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

    internal Link ConnectGpib(int address) => _link = new GpibLink(Join(isShared: true), address, Device.Timeout, Clock, Stop);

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

    private Bus Join(bool isShared) =>
        _buses.Join(new PortRequest(Device.Port, Device.Serial) { IsShared = isShared, Trace = Device.Trace ? _log : null }, Stop);
}
