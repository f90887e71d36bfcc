using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Tests.Harness;
using Instrument.Core;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Tests.Drivers;

public class OutsideDriverTests
{
    [Fact]
    public async Task A_driver_without_profile_or_port_is_polled_and_retried_after_any_exception()
    {
        Bridge bridge = new();
        using Capture capture = new(Define(bridge, "gain", "2.5"));

        await capture.Until(() => capture.Count >= 8);
        capture.Dispose();

        Assert.Equal([2.5, 5, 7.5, 10, 15, 17.5, 20, 22.5], capture.Values[..8]);
        Assert.Equal(new DeviceChannel("strain", "mV/V"), capture.All<DeviceInfo>()[0].Channels.Single());
        Assert.Contains("TimeoutException: The library hung", (await capture.State(DeviceState.Faulty)).Message, StringComparison.Ordinal);
        Assert.Contains(capture.All<Gap>(), gap => gap.IsEstimate);
        Assert.Equal((3, 2), (bridge.Opened, bridge.Closed));
    }

    [Fact]
    public void Its_settings_are_checked_and_decide_the_fingerprint()
    {
        InputException error = Assert.Throws<InputException>(() => Define(new Bridge(), "gian", "2"));

        Assert.StartsWith("cell: the driver has no setting 'gian'. Did you mean 'gain'?", error.Message, StringComparison.Ordinal);
        Assert.NotEqual(Define(new Bridge(), "gain", "2").Fingerprint, Define(new Bridge(), "gain", "3").Fingerprint);
    }

    private static DeviceDefinition Define(Bridge bridge, string key, string value) =>
        DeviceDefinition.Create(
            "cell", "bridge", null, DriverRegistry.Standard.With(bridge), new Dictionary<string, string> { [key] = value });

    private sealed class Bridge() : Driver("bridge", "gain")
    {
        private int _polls;

        public int Opened { get; private set; }

        public int Closed { get; private set; }

        public override IDeviceConnection Open(DeviceContext context) =>
            ++Opened == 2 ? throw new OperationCanceledException() : new Connection(this, context);

        private sealed class Connection(Bridge bridge, DeviceContext context)
            : PolledConnection(context, new DeviceChannel("strain", "mV/V"))
        {
            private readonly double _gain = context.Device.Profile["gain"]?.Number() ?? 1;

            protected override void Poll(Span<double> scan) =>
                scan[0] = ++bridge._polls == 5 ? throw new TimeoutException("The library hung.") : _gain * bridge._polls;

            protected override void Close() => bridge.Closed++;
        }
    }
}
