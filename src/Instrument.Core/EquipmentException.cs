namespace Instrument.Core;

/// <summary>A device, port or disk failed. The message names it and says what to do; the program exits with 3.</summary>
public class EquipmentException(string message, Exception? cause = null) : Exception(message, cause);
