using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Transports;

/// <summary>How a serial line is set up. The format is data bits, parity and stop bits, as 8N1.</summary>
public sealed record SerialSettings(int Baud = 9600, string Format = "8N1", string Flow = "none", bool Dtr = true, bool Rts = true)
{
    public const int MaxBaud = 20_000_000;

    public static readonly IReadOnlyCollection<string> Keys = ["baud", "format", "flow", "dtr", "rts"];

    public static readonly IReadOnlyCollection<string> Formats =
        [.. from bits in "87" from parity in "NEO" from stop in "12" select $"{bits}{parity}{stop}"];

    /// <summary>Seconds that one character takes, at eleven bits.</summary>
    public double CharacterTime() => 11.0 / Baud;

    internal SerialSettings With(YamlValue? changes) => changes is null ? this : new SerialSettings(
        changes["baud"]?.Integer(50, MaxBaud) ?? Baud,
        changes["format"]?.Choice(Formats) ?? Format,
        changes["flow"]?.Choice("none", "xonxoff", "rtscts") ?? Flow,
        changes["dtr"]?.Boolean() ?? Dtr,
        changes["rts"]?.Boolean() ?? Rts);
}
