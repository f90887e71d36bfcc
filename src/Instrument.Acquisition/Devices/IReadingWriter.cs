using Instrument.Core.Readings;

namespace Instrument.Acquisition.Devices;

/// <summary>Takes a connection's readings. It numbers them, stamps them, and measures their rate.</summary>
public interface IReadingWriter
{
    /// <summary>Says what is connected. Call it before the first reading, and whenever the instrument or its rate changes.</summary>
    /// <param name="identity">What the instrument calls itself, serial number included.</param>
    /// <param name="channels">The same on every connection. An empty name or unit is taken from the profile.</param>
    /// <param name="interval">Seconds between readings; null to have it measured.</param>
    void Describe(string? identity, IReadOnlyList<DeviceChannel> channels, double? interval);

    /// <summary>Adds one reading of each channel: NaN if it is invalid, an infinity for an overload.</summary>
    /// <param name="scan">As many values as there are channels.</param>
    /// <param name="takenAt">When it was taken, by the stand's clock; null for just now.</param>
    void Add(ReadOnlySpan<double> scan, double? takenAt = null);

    /// <summary>Counts readings that are known to be lost.</summary>
    void Lose(long slots, GapCause cause);

    /// <summary>Begins a loss of unknown length, which the clock measures when readings come again.</summary>
    void Interrupt(GapCause cause);

    /// <summary>Reports a fault that does not end the connection. The next reading clears it.</summary>
    void Report(StateChange state);
}
