using System.Collections.Concurrent;
using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Acquisition.Transports;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Tests.Transports;

public class GpibLinkTests
{
    private const string Name = "Prologix GPIB-ETHERNET Controller";
    private const string Reading = "+1.00000E+0";

    private static readonly Profile Meter = Simulated.Profile("hp-3478a", "digits=3");

    [Fact]
    [Trait("Category", "Slow")]
    public void Names_that_an_adapter_still_owes_after_a_stall_are_not_taken_for_replies()
    {
        using ManualResetEventSlim recovered = new();
        using Scripted adapter = new("", command =>
        {
            // It is slow enough for its replies to arrive one by one.
            recovered.Wait(Wait.Deadline);
            Thread.Sleep(command == "++ver" ? 30 : 0);
            return command switch { "++ver" => Name, "++read eoi" => Reading, _ => null };
        });
        Buses buses = new(new PortFinder());
        StandClock clock = new(TimeProvider.System);
        GpibLink Connect(double timeout) =>
            new(buses.Join(new PortRequest(PortAddress.Parse(adapter.Port, "test"), Meter.Serial) { IsShared = true }, default), 5,
                () => timeout, clock, default);
        using GpibLink hasty = Connect(timeout: 0.01);
        using GpibLink patient = Connect(timeout: 60);
        Assert.Throws<DeviceException>(() => hasty.TakeTurn());
        Assert.Throws<DeviceException>(() => hasty.TakeTurn());
        recovered.Set();

        using Bus.Turn turn = patient.TakeTurn();
        byte[] reply = new byte[100];
        int count = patient.Read(reply, clock.Now + 60);

        Assert.Equal(Reading + "\n", Encoding.ASCII.GetString(reply, 0, count));
    }

    [Fact]
    public async Task An_adapter_is_told_once_not_to_save_its_settings_before_any_is_changed()
    {
        ConcurrentQueue<string> commands = [];
        int reads = 0;
        using Scripted adapter = new("", command =>
        {
            commands.Enqueue(command);
            return command switch { "++ver" => Name, "++read eoi" => ++reads % 2 == 0 ? "noise" : Reading, _ => null };
        });
        using Capture capture = adapter.Watch(Meter);

        await capture.Until(() => commands.Count(command => command == "++ver") >= 4);

        Assert.Equal(["++ver", "++savecfg 0"], commands.Take(2));
        Assert.Single(commands, "++savecfg 0");
    }
}
