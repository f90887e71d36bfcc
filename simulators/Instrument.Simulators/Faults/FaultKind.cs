namespace Instrument.Simulators.Faults;

/// <summary>The ways in which a simulator can misbehave. Users write the names in lower case.</summary>
public enum FaultKind
{
    /// <summary>Everything is sent in pieces cut at random bytes.</summary>
    Split,

    /// <summary>One byte of a reading is left out.</summary>
    Drop,

    /// <summary>One bit of a reading is inverted.</summary>
    Flip,

    /// <summary>Boot noise and a banner come before anything else.</summary>
    Boot,

    /// <summary>A NUL follows every line end.</summary>
    Nul,

    /// <summary>A reply comes late.</summary>
    Late,

    /// <summary>A reply to an earlier host is waiting at the start.</summary>
    Stale,

    /// <summary>The device is already sending, and the host joins in the middle of a reading.</summary>
    Streaming,

    /// <summary>Readings are held back and then come all at once.</summary>
    Burst,

    /// <summary>The port stays open, but the device neither hears nor sends.</summary>
    Silence,

    /// <summary>The port disappears, and comes back with the device freshly powered.</summary>
    Unplug,

    /// <summary>The device's own buffer overflows.</summary>
    Overflow,

    /// <summary>The input is beyond the range.</summary>
    Overload,

    /// <summary>Someone selects another unit or function.</summary>
    Unit,

    /// <summary>The meter moves to another range.</summary>
    Range,

    /// <summary>A megabyte comes without a line end.</summary>
    Endless,
}
