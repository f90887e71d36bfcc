using System.Text.Json;
using Instrument.Acquisition.Scales;
using Instrument.Core.Yaml;

namespace Instrument.Service.Budgets;

/// <summary>Finds the device's reading behind a scaled value, since that is what a data sheet speaks of and only scaled values are kept.</summary>
internal sealed class ScaleInverse
{
    private readonly Scaling _scale;
    private readonly (double Reading, double Value)[] _landmarks;

    /// <param name="text">From <see cref="TextOf"/>.</param>
    public ScaleInverse(string text)
    {
        YamlValue scale = YamlFile.Parse(text, "scale");
        _scale = Scaling.Read(scale);
        IEnumerable<double> stated = [.. scale["table"]?.Items().Select(point => point.Items()[0].Number()) ?? [], .. scale["domain"]?.Items().Select(end => end.Number()) ?? []];
        IEnumerable<double> decades = Enumerable.Range(-96, 193).Select(step => Math.Pow(10, step / 8.0)).SelectMany(size => new[] { size, -size });
        _landmarks = [.. stated.Concat(decades).Append(0).Distinct().Order().Select(reading => (reading, _scale.Convert(reading))).Where(point => double.IsFinite(point.Item2))];
    }

    /// <summary>A <c>scale</c> key as one line of YAML.</summary>
    public static string TextOf(YamlValue value) =>
        value.IsMap ? $"{{ {string.Join(", ", value.Entries().Select(entry => $"{entry.Key}: {TextOf(entry)}"))} }}"
        : value.IsList ? $"[{string.Join(", ", value.Items().Select(TextOf))}]"
        : value.Text().All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '+') ? value.Text()
        : JsonSerializer.Serialize(value.Text());

    /// <summary>The reading and the scale's slope there. Of several readings with this value, the one nearest to zero.</summary>
    public (double Reading, double Slope) At(double value)
    {
        double reading = Start(value);
        for (int round = 0; round < 60; round++)
        {
            // Newton's step, halved until it stays within the scale and brings it closer.
            double miss = value - _scale.Convert(reading);
            double step = miss / _scale.Slope(reading);
            for (int halvings = 0; halvings < 30 && !(Math.Abs(value - _scale.Convert(reading + step)) <= Math.Abs(miss)); halvings++)
            {
                step /= 2;
            }

            if (!(Math.Abs(value - _scale.Convert(reading + step)) < Math.Abs(miss)))
            {
                break;
            }

            reading += step;
        }

        return (reading, _scale.Slope(reading));
    }

    private double Start(double value) => _landmarks.Zip(_landmarks.Skip(1))
        .Where(pair => (pair.First.Value - value) * (pair.Second.Value - value) <= 0)
        .Select(pair => (pair.First.Reading + pair.Second.Reading) / 2)
        .OrderBy(Math.Abs)
        .FirstOrDefault(_landmarks.Length == 0 ? double.NaN : _landmarks.MinBy(point => Math.Abs(point.Value - value)).Reading);
}
