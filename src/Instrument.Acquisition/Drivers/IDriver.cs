namespace Instrument.Acquisition.Drivers;

/// <summary>A way of talking to instruments.</summary>
public interface IDriver
{
    /// <summary>What a profile's <c>protocol</c> calls it.</summary>
    string Name { get; }
}
