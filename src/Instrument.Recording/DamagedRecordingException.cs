using Instrument.Core;

namespace Instrument.Recording;

/// <summary>Part of a recording cannot be read. <see cref="Salvage"/> may save the rest.</summary>
public sealed class DamagedRecordingException(string message, Exception cause) : InputException(message, cause);
