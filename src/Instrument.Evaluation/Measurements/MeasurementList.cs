using System.Text.Json;
using System.Text.Json.Nodes;
using Instrument.Core.Json;
using Instrument.Metrology.Json;
using Instrument.Recording;

namespace Instrument.Evaluation.Measurements;

/// <summary>Stored measurements as users get them: as JSON, and as a table.</summary>
public static class MeasurementList
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "id", "time", "item", "channel", "mean", "U", "k", "uncertainty", "unit", "n", "nEff", "verdict", "flags", "shortfall",
        "operator", "note", "instruments", "void",
    ];

    /// <summary>The document of the command and of the route.</summary>
    public static JsonObject ToJson(IEnumerable<StoredMeasurement> measurements, LotYield yield) => new()
    {
        ["measurements"] = new JsonArray([.. measurements.Select(ToJson)]),
        ["yield"] = JsonSerializer.SerializeToNode(yield, JsonStyle.Options),
    };

    /// <summary>The result as it was answered, with what was stored beside it.</summary>
    public static JsonObject ToJson(StoredMeasurement stored)
    {
        JsonObject json = JsonNode.Parse(stored.Result)!.AsObject();
        MeasurementContext? context = ContextOf(stored);
        JsonObject added = JsonSerializer.SerializeToNode(
            new
            {
                stored.Id,
                stored.Batch,
                stored.Time,
                stored.Item,
                stored.Channel,
                stored.Operator,
                stored.Note,
                stored.Verdict,
                stored.Voided,
                Damaged = stored.IsDamaged,
                context?.Statement,
                context?.Program,
                Instruments = context?.Devices.Select(device => new { Name = device.Key, device.Value.Profile, device.Value.Identity }),
            },
            JsonStyle.Options)!.AsObject();
        foreach ((string key, JsonNode? value) in json.Where(field => !added.ContainsKey(field.Key)))
        {
            added[key] = value?.DeepClone();
        }

        return added;
    }

    /// <summary>Null for a damaged measurement.</summary>
    public static MeasurementContext? ContextOf(StoredMeasurement stored) =>
        stored.IsDamaged ? null : JsonSerializer.Deserialize<MeasurementContext>(stored.Context, JsonStyle.Options);

    /// <summary>A cell for each of <see cref="Columns"/>. U is the one that limits go by, and empty where it is not known.</summary>
    public static object?[] ToRow(StoredMeasurement stored)
    {
        JsonNode result = JsonNode.Parse(stored.Result)!;
        JsonNode? uncertainty = result["budget"] ?? result["interval"];
        IEnumerable<string?> flags = result["flags"]?.AsArray().Select(flag => (string?)flag?["code"]) ?? ["damaged"];
        IEnumerable<string>? instruments = ContextOf(stored)?.Devices.Values.Select(device => device.Identity ?? device.Title);
        return
        [
            stored.Id, stored.Time, stored.Item, stored.Channel,
            (double?)result["mean"], (double?)uncertainty?["halfWidth"], (double?)uncertainty?["k"],
            uncertainty is null ? null : result["budget"] is null ? "type A" : "combined",
            (string?)result["unit"],
            (long?)result["n"],
            (double?)result["interval"]?["nEff"],
            stored.Verdict,
            string.Join(' ', flags),
            (string?)result["shortfall"],
            stored.Operator, stored.Note, string.Join("; ", instruments ?? []), stored.Voided?.Reason,
        ];
    }
}
