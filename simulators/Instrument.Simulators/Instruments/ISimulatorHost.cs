using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments;

/// <summary>What a simulated instrument is connected to: its inputs, and its port.</summary>
public interface ISimulatorHost
{
    /// <summary>The next reading, valid until the one after; null once all have been taken.</summary>
    Reading? Take();

    /// <summary>Lets a conversion's time pass, or that of the rate the user chose.</summary>
    void AwaitConversion(double seconds);

    /// <summary>Sends one message, which holds that many readings.</summary>
    void Send(ReadOnlySpan<byte> bytes, int readings = 0);
}

/// <summary>One value for each channel, with its number, its seconds from the first, and the fault that it must show, if any.</summary>
public readonly record struct Reading(ReadOnlyMemory<double> Values, long Index, double Time, FaultKind? Fault)
{
    public double Value => Values.Span[0];
}
