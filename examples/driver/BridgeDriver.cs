using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;

/// <summary>All that a vendor's library needs to be supervised, analysed, recorded and alarmed on.</summary>
internal sealed class BridgeDriver() : Driver("bridge")
{
    public override IDeviceConnection Open(DeviceContext context) => new Connection(context);

    private sealed class Connection(DeviceContext context) : PolledConnection(context, new DeviceChannel("strain", "mV/V"))
    {
        private readonly VendorBridge _bridge = VendorBridge.Open();

        public override string Identity => _bridge.SerialNumber;

        protected override void Poll(Span<double> scan) => scan[0] = _bridge.Read();

        protected override void Close() => _bridge.Dispose();
    }
}
