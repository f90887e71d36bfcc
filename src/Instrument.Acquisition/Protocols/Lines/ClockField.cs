using Instrument.Acquisition.Devices;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Recognises by its name a field that holds the board's time rather than a reading.</summary>
internal static class ClockField
{
    /// <summary>The field that Arduino's clock functions filled, and the seconds in one of its ticks.</summary>
    public static (int Field, double Tick)? Certain(DeviceChannel[] fields)
    {
        int index = Array.FindIndex(fields, field => Name(field) is "millis" or "micros");
        return index >= 0 && fields.Length > 1 ? (index, Name(fields[index]) == "millis" ? 1e-3 : 1e-6) : null;
    }

    /// <summary>A field whose name suggests a time of some unit, or -1.</summary>
    public static int Likely(DeviceChannel[] fields) => fields.Length < 2
        ? -1
        : Array.FindIndex(fields,
            field => Name(field) is "millis" or "micros" or "time" or "timestamp" or "ts" or "ms" or "uptime" or "time_ms" or "t_ms");

    private static string Name(DeviceChannel field) => field.Name.TrimEnd('(', ')').ToLowerInvariant();
}
