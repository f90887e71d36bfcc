using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Drivers;

/// <summary>What a driver is told about its device: the profile's values, with the user's changes.</summary>
public sealed record DeviceSettings
{
    public required string Name { get; init; }

    public required string ProfileName { get; init; }

    /// <summary>The profile with its settings filled in.</summary>
    public required YamlValue Profile { get; init; }

    public required PortAddress Port { get; init; }

    /// <summary>The Modbus unit, or the GPIB address behind a Prologix adapter.</summary>
    public int? Address { get; init; }

    public SerialSettings Serial { get; init; } = new();

    /// <summary>Seconds between polls, or between the readings of a stream.</summary>
    public double? Interval { get; init; }

    /// <summary>Seconds to wait for a reply or a reading.</summary>
    public double Timeout { get; init; }

    /// <summary>The profile's names and units for the first channels.</summary>
    public IReadOnlyList<DeviceChannel> Channels { get; init; } = [];

    internal bool Trace { get; init; }

    internal CaptureWriter? Capture { get; init; }
}
