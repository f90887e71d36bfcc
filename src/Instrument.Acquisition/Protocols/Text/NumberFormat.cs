using System.Text;
using csFastFloat;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>How a device writes one value, and which values mean an overload.</summary>
internal sealed class NumberFormat(YamlValue profile)
{
    public static readonly IReadOnlyCollection<string> Keys = ["overload", "underload", "shape"];

    // SCPI's codes for infinity and for not-a-number.
    private const double ScpiOverload = 9.9e37;
    private const double ScpiInvalid = 9.91e37;

    private readonly double _overload = Math.Min(profile["overload"]?.Positive() ?? ScpiOverload, ScpiOverload);
    private readonly double _underload = profile["underload"]?.Number() ?? double.NaN;
    private readonly byte[] _shape = Encoding.Latin1.GetBytes(profile["shape"]?.Text() ?? "");

    /// <summary>Reads a whole field: NaN if the device marks it invalid, infinity for an overload.</summary>
    /// <param name="text">The field.</param>
    /// <param name="keepsShape">
    /// Set once the device has been seen to use the profile's fixed width; from then on another width means a lost byte.
    /// A meter that only imitates the model, and never uses that width, is still read.
    /// </param>
    /// <param name="value">The reading.</param>
    public bool TryRead(ReadOnlySpan<byte> text, ref bool keepsShape, out double value)
    {
        if (!TryParse(text, out value))
        {
            return false;
        }

        if (!(Math.Abs(value) < _overload))
        {
            value = value is ScpiInvalid or double.NaN ? double.NaN : double.PositiveInfinity;
            return true;
        }

        if (value == _underload)
        {
            value = double.NaN;
            return true;
        }

        bool fits = _shape.Length > 0 && HasShape(text);
        keepsShape |= fits;
        return fits || !keepsShape;
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        if (!text.IsEmpty && text[^1] is (>= (byte)'0' and <= (byte)'9') or (byte)'.' && text[0] > ' ')
        {
            return FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length;
        }

        // What Arduino's print gives for floats it cannot write.
        text = text is [(byte)'-' or (byte)'+', .. var unsigned] ? unsigned : text;
        bool isInvalid = Ascii.EqualsIgnoreCase(text, "nan"u8);
        value = isInvalid ? double.NaN : double.PositiveInfinity;
        return isInvalid || Ascii.EqualsIgnoreCase(text, "inf"u8) || Ascii.EqualsIgnoreCase(text, "ovf"u8);
    }

    private bool HasShape(ReadOnlySpan<byte> text)
    {
        bool fits = text.Length == _shape.Length;
        for (int i = 0; fits && i < text.Length; i++)
        {
            fits = _shape[i] == '9'
                ? char.IsAsciiDigit((char)text[i])
                : _shape[i] == '+' ? text[i] is (byte)'+' or (byte)'-' : text[i] == _shape[i];
        }

        return fits;
    }
}
