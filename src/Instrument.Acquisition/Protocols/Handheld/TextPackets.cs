using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static Instrument.Acquisition.Protocols.Handheld.Display;

namespace Instrument.Acquisition.Protocols.Handheld;

/// <summary>Meters whose packets are printable text.</summary>
internal static partial class TextPackets
{
    // The first range of each function, the power of ten of the last digit there, and how many ranges there are.
    private static readonly Dictionary<int, (string Unit, int FirstRange, int Exponent, int Ranges)> Ut71Functions = new()
    {
        [1] = ("V", 1, -4, 4),
        [2] = ("V", 1, -4, 4),
        [3] = ("V", 0, -5, 1),
        [4] = ("Ω", 1, -2, 6),
        [6] = ("°C", 0, -1, 1),
        [7] = ("A", 0, -8, 2),
        [8] = ("A", 0, -6, 2),
        [9] = ("A", 1, -3, 1),
        [12] = ("Hz", 0, -3, 8),
    };

    // The meters differ in case, and none of them has milliohms or millihertz.
    private static readonly Dictionary<string, (string Unit, int Exponent)> MetexUnits = new(StringComparer.OrdinalIgnoreCase)
    {
        ["V"] = ("V", 0),
        ["mV"] = ("V", -3),
        ["A"] = ("A", 0),
        ["mA"] = ("A", -3),
        ["uA"] = ("A", -6),
        ["Ohm"] = ("Ω", 0),
        ["KOhm"] = ("Ω", 3),
        ["MOhm"] = ("Ω", 6),
        ["Hz"] = ("Hz", 0),
        ["KHz"] = ("Hz", 3),
        ["MHz"] = ("Hz", 6),
        ["pF"] = ("F", -12),
        ["nF"] = ("F", -9),
        ["uF"] = ("F", -6),
        ["C"] = ("°C", 0),
    };

    /// <summary>Five digits, range, function, coupling and state, each as 0x30 plus four bits, and then CR LF.</summary>
    public static Display? Ut71(ReadOnlySpan<byte> packet)
    {
        if (!packet.EndsWith("\r\n"u8) || packet[..^2].ContainsAnyExceptInRange((byte)0x30, (byte)0x3F)
            || Ut71Digits(packet[..5]) is not { } digits)
        {
            return null;
        }

        int code = packet[6] - '0';
        if (!Ut71Functions.TryGetValue(code, out var function))
        {
            return new Display(double.NaN, "");
        }

        // Under frequency the minus bit selects the duty cycle, whose scale is not known.
        int step = packet[5] - '0' - function.FirstRange;
        bool isNegative = Bit(packet[8], 2);
        if (step < 0 || step >= function.Ranges || (code == 12 && isNegative))
        {
            return code == 12 ? new Display(double.NaN, "") : null;
        }

        bool isAc = code == 2 || (code != 1 && Bit(packet[7], 0));
        Display shown = Of(isNegative ? -digits : digits, function.Exponent + step, function.Unit, isAc);
        return isAc && Bit(packet[7], 1) ? shown with { Unit = shown.Unit + "+DC" } : shown;
    }

    /// <summary>Two letters of mode, seven of value, four of unit, and CR.</summary>
    public static Display? Metex(ReadOnlySpan<byte> packet)
    {
        if (packet[^1] != '\r' || packet[..^1].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
        {
            return null;
        }

        string text = Encoding.ASCII.GetString(packet);
        string mode = text[..2];
        string value = text[2..9].Replace(" ", "", StringComparison.Ordinal);
        if (mode is not ("DC" or "AC" or "OH" or "CA" or "FR" or "TE" or "DI" or "  ")
            || !MetexUnits.TryGetValue(text[9..13].Trim(), out var unit))
        {
            return mode is "LO" or "HF" ? new Display(double.NaN, "") : null;
        }

        string symbol = mode == "DI" ? "V (diode)" : unit.Unit;
        if (value.Replace(".", "", StringComparison.Ordinal).TrimStart('-') is "OL" or "0L")
        {
            return Of(double.PositiveInfinity, 0, symbol, mode == "AC");
        }

        // Moving the point in the text keeps 1.39 mV from becoming 0.0013899999.
        return Decimal().IsMatch(value)
            ? Of(double.Parse($"{value}E{unit.Exponent}", CultureInfo.InvariantCulture), 0, symbol, mode == "AC")
            : null;
    }

    private static double? Ut71Digits(ReadOnlySpan<byte> text)
    {
        if (text.SequenceEqual("::0<:"u8) || text.SequenceEqual(":<0::"u8))
        {
            return text[1] == ':' ? double.PositiveInfinity : double.NaN;
        }

        // With 4000 counts the last digit is blank.
        bool isShort = text[^1] == ':';
        return int.TryParse(isShort ? text[..^1] : text, out int digits) ? digits * (isShort ? 10 : 1) : null;
    }

    [GeneratedRegex(@"^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)$")]
    private static partial Regex Decimal();
}
