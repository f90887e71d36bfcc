using System.Globalization;
using System.Text;
using System.Text.Json;
using Instrument.Core;

namespace Instrument.Acquisition.Protocols.Lines;

/// <summary>Rewrites a line of JSON as labelled fields. A nested number is named by its path, as <c>imu.x</c> or <c>adc.2</c>.</summary>
internal sealed class JsonLine(byte separator, Action<string> warn)
{
    private const int MaxRemembered = 4096;

    private readonly Dictionary<string, int> _order = [];
    private readonly List<(string Name, string Value)> _fields = [];
    private readonly List<string> _leftOut = [];
    private bool _hasWarned;

    /// <summary>The line itself if it is not JSON.</summary>
    public ReadOnlySpan<byte> AsFields(ReadOnlySpan<byte> line)
    {
        _fields.Clear();
        _leftOut.Clear();
        try
        {
            using JsonDocument document = JsonDocument.Parse(line.ToArray());
            Collect("", document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return line;
        }

        if (_fields.Count > 0 && _leftOut.Count > 0 && !_hasWarned)
        {
            _hasWarned = true;
            warn($"These members of its JSON are not numbers, and are left out: {string.Join(", ", _leftOut.Take(10))}.");
        }

        // The members of an object have no order, so they keep that in which they were first seen.
        bool isList = line[0] == '[';
        IEnumerable<string> fields = _fields.OrderBy(field => _order.GetValueOrDefault(field.Name, MaxRemembered))
            .Select(field => isList ? field.Value : $"{field.Name}:{field.Value}");
        return _fields.Count > 0 ? Encoding.UTF8.GetBytes(string.Join((char)separator, fields)) : line;
    }

    private void Collect(string name, JsonElement value)
    {
        string prefix = name.Length == 0 ? "" : $"{name}.";
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty member in value.EnumerateObject())
                {
                    Collect(prefix + Label(member.Name), member.Value);
                }

                break;
            case JsonValueKind.Array:
                foreach ((int index, JsonElement item) in value.EnumerateArray().Index())
                {
                    Collect(prefix + (index + 1).ToString(CultureInfo.InvariantCulture), item);
                }

                break;
            case JsonValueKind.Number or JsonValueKind.Null:
                Add(name, value.ValueKind == JsonValueKind.Null ? "nan" : value.GetRawText());
                break;
            case JsonValueKind.String when Number.TryParse(value.GetString(), out _):
                Add(name, value.GetString()!.Trim());
                break;
            default:
                _leftOut.Add(name);
                break;
        }
    }

    private void Add(string name, string value)
    {
        _fields.Add((name, value));
        if (_order.Count < MaxRemembered)
        {
            _order.TryAdd(name, _order.Count);
        }
    }

    private string Label(string name) =>
        string.Concat(
            name.Take(64).Select(letter => letter <= ' ' || letter is ':' or '=' or ',' or ';' || letter == separator ? '_' : letter));
}
