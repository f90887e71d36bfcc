using Instrument.Core;

namespace Instrument.Acquisition.Devices;

/// <summary>
/// Commands a running source. Every connection begins and ends with the safe commands, and no command is ever sent a second time.
/// A command that fails throws an <see cref="EquipmentException"/>, and ends the connection.
/// </summary>
public interface ISource
{
    SourceDescription Description { get; }

    /// <summary>
    /// Sets an output and reads it back. A value outside its limits is an <see cref="InputException"/>, and nothing is sent.
    /// </summary>
    Task<SetPoint> SetAsync(string output, double value, CancellationToken cancel = default);

    /// <summary>
    /// Switches the output on unless it is on, and returns the time from which it is. It refuses if nothing was set since the source
    /// last connected. Call it after each set point, since some sources go to standby when their range changes.
    /// </summary>
    Task<DateTimeOffset> EnableAsync(CancellationToken cancel = default);

    /// <summary>Throws unless the output is still on, at the last set point, on the same connection. Call it after measuring.</summary>
    Task VerifyAsync(CancellationToken cancel = default);

    /// <summary>Cancels the commands that wait, and sends the safe ones, over a new connection if need be. It never throws.</summary>
    Task<SafeState> MakeSafeAsync();
}

/// <param name="Value">What the source says that it is set to, or else the number that was sent.</param>
/// <param name="IsReadBack">The source said so.</param>
/// <param name="Time">When it had taken the value, on the clock that stamps the readings.</param>
public sealed record SetPoint(double Value, bool IsReadBack, DateTimeOffset Time);

/// <param name="Certainty">How much is known.</param>
/// <param name="Message">The same for the user; it names the port.</param>
public sealed record SafeState(SafeCertainty Certainty, string Message);

public enum SafeCertainty
{
    /// <summary>The output may be live.</summary>
    Unknown,

    /// <summary>The safe commands were sent, and the source answered afterwards, but its profile has no way to ask for its state.</summary>
    Sent,

    /// <summary>The source says that its output is off.</summary>
    Confirmed,
}
