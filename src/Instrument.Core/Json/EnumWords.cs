namespace Instrument.Core.Json;

public static class EnumWords
{
    /// <summary>The word for a verdict, a state or a kind in JSON, metrics and text.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}
