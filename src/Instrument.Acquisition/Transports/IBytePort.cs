using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Transports;

/// <summary>An open port. A port that has gone away throws a <see cref="DeviceException"/>.</summary>
public interface IBytePort : IDisposable
{
    /// <summary>Waits for bytes and returns how many came: 0 if the time ran out.</summary>
    int Read(Span<byte> buffer, double seconds);

    void Write(ReadOnlySpan<byte> bytes);
}
