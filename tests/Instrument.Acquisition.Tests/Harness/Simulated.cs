using Instrument.Acquisition.Profiles;
using Instrument.Simulators;
using Instrument.Simulators.Signals;
using Instrument.Simulators.Wires;

namespace Instrument.Acquisition.Tests.Harness;

/// <summary>A simulator on a real pseudo-terminal or socket, on a thread of the test's process.</summary>
internal sealed class Simulated : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly IWire _wire;
    private readonly Task _running;

    public Simulated(Profile profile, SimulatorOptions options, bool overTcp = false, string link = "port", IWire? wire = null)
    {
        if (!overTcp && wire is null)
        {
            Outside.RequireLinux();
        }

        _wire = wire ?? (overTcp ? new TcpWire(0) : new PtyWire(_folder[link]));
        Simulator = new Simulator(profile.Yaml, _wire, options);
        Device = new DeviceDefinition("device", profile, _wire.Port) { Trace = true };
        _running = Task.Factory.StartNew(() => Simulator.Run(_stop.Token), TaskCreationOptions.LongRunning);
    }

    public static DriverRegistry Drivers { get; } = DriverRegistry.Standard.With(new SimulatorDriver());

    public Simulator Simulator { get; }

    public DeviceDefinition Device { get; }

    public string Port => _wire.Port;

    public static Profile Profile(string name, params string[] settings) =>
        ProfileCatalog.Load(
            name, settings.Select(setting => new SettingValue(setting.Split('=')[0], setting.Split('=')[1], "test")), drivers: Drivers.All);

    public static SimulatorOptions Playing(params string[] signals) =>
        new() { Rate = 100, Signals = [.. signals.Select(signal => SignalSpec.Parse(signal, "test"))] };

    public void Dispose()
    {
        _stop.Cancel();
        _running.GetAwaiter().GetResult();
        _wire.Dispose();
        _stop.Dispose();
        _folder.Dispose();
    }
}
