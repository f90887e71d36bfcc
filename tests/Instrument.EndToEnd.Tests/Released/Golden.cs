using System.Text.Json;
using System.Text.Json.Nodes;

namespace Instrument.EndToEnd.Tests.Released;

/// <summary>
/// Documents as a released program wrote them. A later one must give every field with the same value, and may add fields.
/// With INSTRUMENT_RELEASED_PROGRAM set to a release's executable, the tests run that and write the files that are missing.
/// </summary>
internal static class Golden
{
    private static readonly string? Released = Environment.GetEnvironmentVariable("INSTRUMENT_RELEASED_PROGRAM");

    // Wording, and whatever follows the clock or the machine: only the type of these is promised.
    private static readonly HashSet<string> Varying =
    [
        "text", "message", "reason", "detail", "shortfall", "time", "since", "runSince", "start", "end", "version", "bytes",
        "refreshInterval", "behind", "eventCount", "jitter", "profileText", "about", "allowed", "problems", "lost",
    ];

    // Lists that a later release may add to.
    private static readonly HashSet<string> Growing = ["alarms", "events", "profiles", "settings", "routes", "metrics"];

    public static string Program => Released ?? Child.Instrument;

    public static bool IsWriting => Released is not null;

    public static string File(string name) => Repository.File($"tests/Instrument.EndToEnd.Tests/Released/Golden/{name}");

    public static void Check(string name, string json, bool onlyTypes = false) => Check(name, JsonNode.Parse(json), onlyTypes);

    public static void Check(string name, JsonNode? actual, bool onlyTypes = false)
    {
        string path = File($"{name}.json");
        if (IsWriting && !Path.Exists(path))
        {
            System.IO.File.WriteAllText(path, $"{actual?.ToJsonString()}\n");
        }

        JsonNode? expected = JsonNode.Parse(System.IO.File.ReadAllText(path));
        string[] differences = [.. Differences(expected, actual, name, onlyTypes).Take(10)];
        Assert.True(differences.Length == 0, string.Join('\n', differences));
    }

    public static IEnumerable<string> Differences(JsonNode? expected, JsonNode? actual, string path, bool onlyTypes) =>
        (expected, actual) switch
        {
            (JsonObject was, JsonObject now) => was.SelectMany(field => now.ContainsKey(field.Key)
                ? Differences(field.Value, now[field.Key], $"{path}.{field.Key}", onlyTypes || Varying.Contains(field.Key))
                : [$"{path}.{field.Key} is missing"]),
            (JsonArray was, JsonArray now) => ListDifferences(was, now, path, onlyTypes),
            _ => IsSame(expected, actual, onlyTypes) ? [] : [$"{path} was {expected?.ToJsonString()}, and is {actual?.ToJsonString()}"],
        };

    private static IEnumerable<string> ListDifferences(JsonArray was, JsonArray now, string path, bool onlyTypes)
    {
        if (Growing.Contains(path[(path.LastIndexOf('.') + 1)..]))
        {
            return was.Where(item => now.All(other => Differences(item, other, "", onlyTypes).Any()))
                .Select(item => $"{path} lacks {item?.ToJsonString()}");
        }

        if (was.Count != now.Count && !onlyTypes)
        {
            return [$"{path} had {was.Count} items, and has {now.Count}"];
        }

        return was.Zip(now).SelectMany((pair, index) => Differences(pair.First, pair.Second, $"{path}[{index}]", onlyTypes));
    }

    private static bool IsSame(JsonNode? expected, JsonNode? actual, bool onlyTypes)
    {
        if (onlyTypes)
        {
            return expected is null || actual is null || TypeOf(expected) == TypeOf(actual);
        }

        if (expected?.GetValueKind() != JsonValueKind.Number || actual?.GetValueKind() != JsonValueKind.Number)
        {
            return JsonNode.DeepEquals(expected, actual);
        }

        // The last digits depend on the processor's vector width.
        double was = expected.Deserialize<double>();
        return Math.Abs(was - actual.Deserialize<double>()) <= (1e-7 * Math.Abs(was)) + 1e-14;
    }

    private static JsonValueKind TypeOf(JsonNode node) =>
        node.GetValueKind() == JsonValueKind.False ? JsonValueKind.True : node.GetValueKind();
}
