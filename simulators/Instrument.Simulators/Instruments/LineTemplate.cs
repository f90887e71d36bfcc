using System.Globalization;
using System.Text;
using Instrument.Core.Yaml;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments;

/// <summary>
/// How a simulator made from a user's profile writes a reading: by the profile's <c>simulator.line</c>, or as separated numbers.
/// </summary>
internal sealed class LineTemplate
{
    private readonly CompositeFormat? _format;
    private readonly string _separator;
    private readonly NumberFormatInfo _numbers = new()
    {
        NaNSymbol = "nan",
        PositiveInfinitySymbol = "ovf",
        NegativeInfinitySymbol = "ovf"
    };
    private readonly double _overload;

    public LineTemplate(YamlValue profile, int channels, double overload)
    {
        bool hasDecimalComma = profile["decimalComma"]?.Boolean() ?? false;
        _numbers.NumberDecimalSeparator = hasDecimalComma ? "," : ".";
        _separator = profile["separators"]?.Text() is [char first, ..] ? $"{first}" : hasDecimalComma ? ";" : ",";
        _overload = profile["overload"]?.Number() ?? overload;
        Channels = Math.Max(channels, profile["channels"] is { IsList: true } listed ? listed.Items().Count : 1);
        if (profile["simulator"]?["line"] is not { } line)
        {
            if (profile["pattern"] is { } pattern)
            {
                throw pattern.Error(
                    "to simulate lines of this form, add an example to the profile, as simulator: { line: \"T={0:F2} C\" }.");
            }

            return;
        }

        try
        {
            _format = CompositeFormat.Parse(line.Text());
            Channels = Math.Max(1, _format.MinimumArgumentCount);
            Write(new double[Channels]);
        }
        catch (FormatException error)
        {
            throw line.Error($"{error.Message} Write each reading as {{0}} or {{0:F3}}, counting from 0.");
        }
    }

    public int Channels { get; }

    public bool IsCustom => _format is not null;

    public List<double> Shown(Reading reading) =>
        [.. reading.Values.ToArray().Select(value => reading.Fault == FaultKind.Overload ? _overload : value)];

    public string Write(IEnumerable<double> fields) => _format is null
        ? string.Join(_separator, fields.Select(value => value.ToString(_numbers)))
        : string.Format(_numbers, _format, [.. fields.Cast<object?>()]);
}
