namespace Instrument.Storage.Files;

/// <summary>A date, a time or both.</summary>
/// <param name="Date">The date, if there is one.</param>
/// <param name="Seconds">Since midnight, in UTC if <paramref name="Zoned"/>.</param>
/// <param name="Period">The seconds after which the time starts again at zero; 0 if there is no time.</param>
/// <param name="Zoned">The text names its offset from UTC.</param>
internal readonly record struct WrittenTime(WrittenDate Date, double Seconds, int Period, bool Zoned)
{
    public const int Day = 86400;

    public bool HasTime => Period > 0;
}
