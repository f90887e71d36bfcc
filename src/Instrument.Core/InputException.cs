namespace Instrument.Core;

/// <summary>Something the user gave is wrong. The message names the place and what to do; the program exits with 2.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
