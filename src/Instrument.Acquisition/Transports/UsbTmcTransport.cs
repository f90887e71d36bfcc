namespace Instrument.Acquisition.Transports;

/// <summary>Linux's usbtmc driver: a write is one command, and a read asks the instrument for its reply.</summary>
internal sealed class UsbTmcTransport : ITransport
{
    // From include/uapi/linux/usb/tmc.h: _IO(91, 2) and _IOW(91, 10, __u32).
    private const uint ClearDevice = 0x5B02;
    private const uint SetTimeout = 0x40045B0A;
    private const int ShortestTimeout = 100;

    private readonly DeviceFile _file;

    public UsbTmcTransport(string path)
    {
        _file = OperatingSystem.IsLinux() ? new DeviceFile(path) : throw PortErrors.Unusable(path, "usbtmc needs Linux");
        _file.Control(ClearDevice);
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        _file.Control(SetTimeout, Math.Max(ShortestTimeout, (int)(seconds * 1000)));
        return _file.ReadNow(buffer) ?? _file.Read(buffer, seconds);
    }

    public void Write(ReadOnlySpan<byte> bytes) => _file.Write(bytes);

    public void Dispose() => _file.Dispose();
}
