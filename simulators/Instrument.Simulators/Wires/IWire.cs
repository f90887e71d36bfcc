namespace Instrument.Simulators.Wires;

/// <summary>The device's end of a port.</summary>
public interface IWire : IDisposable
{
    /// <summary>What a host passes as its port.</summary>
    string Port { get; }

    /// <summary>Bytes written before a host comes wait for it.</summary>
    bool KeepsBytes { get; }

    /// <summary>How many bytes came within the time, or null while no host has the port open.</summary>
    int? Read(Span<byte> buffer, double seconds);

    /// <summary>Waits while the host is slow to read; false if it left, or the simulator was stopped, first.</summary>
    bool Write(ReadOnlySpan<byte> bytes, CancellationToken cancel);

    void Unplug();

    void Plug();
}
