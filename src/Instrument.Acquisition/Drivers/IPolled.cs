using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Drivers;

/// <summary>A connected device that gives one reading of each channel when asked.</summary>
internal interface IPolled
{
    string? Identity { get; }

    /// <summary>Known after the first successful poll.</summary>
    IReadOnlyList<DeviceChannel> Channels { get; }

    /// <summary>The readings of the last successful poll.</summary>
    ReadOnlySpan<double> Scan { get; }

    /// <summary>What was wrong with the last poll that failed, as a sentence that names the port.</summary>
    string Problem { get; }

    /// <summary>Null on success. After a failure it makes sure that no reply is still to come, or else throws.</summary>
    GapCause? Poll();
}
