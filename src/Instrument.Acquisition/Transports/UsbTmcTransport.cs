namespace Instrument.Acquisition.Transports;

/// <summary>Linux's usbtmc driver: a write is one command, and a read asks the instrument for its reply.</summary>
internal sealed class UsbTmcTransport : IMessagePort
{
    // From include/uapi/linux/usb/tmc.h: _IO(91, 2), _IOW(91, 10, __u32), _IO(91, 20) and _IOW(91, 25, __u8).
    private const uint ClearDevice = 0x5B02;
    private const uint SetTimeout = 0x40045B0A;
    private const uint GoLocal = 0x5B14;
    private const uint AutoAbort = 0x40015B19;
    private const int MinTimeout = 100;

    private readonly DeviceFile _file;

    public UsbTmcTransport(string path)
    {
        _file = OperatingSystem.IsLinux() ? new DeviceFile(path) : throw PortErrors.Unusable(path, "usbtmc needs Linux");

        // Otherwise a read that timed out stays pending in the instrument, and its late reply spoils the next one.
        _file.Control(AutoAbort, 1);
        Clear();
    }

    public int Read(Span<byte> buffer, double seconds)
    {
        Span<byte> room = buffer.Length > 1 ? buffer[..^1] : buffer;
        _file.Control(SetTimeout, Math.Max(MinTimeout, (int)(seconds * 1000)));
        int count = _file.ReadNow(room) ?? _file.Read(room, seconds);

        // The driver returns less than was asked for only at the end of a message.
        if (count > 0 && count < room.Length && buffer[count - 1] != '\n')
        {
            buffer[count++] = (byte)'\n';
        }

        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes) => _file.Write(bytes);

    public void Clear() => _file.Control(ClearDevice);

    public void GoToLocal() => _file.Control(GoLocal);

    public void Dispose() => _file.Dispose();
}
