using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Instrument.Core;

namespace Instrument.Server.Setup;

/// <summary>A device's channel, with texts as the stand file has them. A part that is null is one that the form leaves alone.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ChannelForm(string? Name, string? Unit, string? Low, string? High, Dictionary<string, string?>? Scale)
{
    // None of them names a file.
    private static readonly string[] ScaleKeys = ["gain", "offset", "rtd", "thermocouple", "coldJunction", "beta", "r25"];
    private static readonly string[] TermKeys = ["name", "specification", "certificate", "k", "u", "resolution"];

    private static readonly Dictionary<string, object[]> LimitPaths = new()
    {
        ["maxU"] = ["limits", "maxU"],
        ["maxDrift"] = ["limits", "maxDrift"],
        ["readingsLow"] = ["limits", "readings", "low"],
        ["readingsHigh"] = ["limits", "readings", "high"],
    };

    /// <summary>Those on U, on the drift and on single readings.</summary>
    public Dictionary<string, string?>? Limits { get; init; }

    /// <summary>Its own type B terms. An empty one removes the term that stands in its place.</summary>
    public IReadOnlyList<Dictionary<string, string?>>? Terms { get; init; }

    public static ChannelForm Of(YamlSpan entry)
    {
        string? At(params object[] path) => path.Aggregate((YamlSpan?)entry, (span, step) => span?.Child(step))?.Text;

        Dictionary<string, string?>?[] terms = [.. TermsIn(entry).Select(term => Plain(term, TermKeys))];
        return new(entry.Text ?? At("name"), At("unit"), At("limits", "low"), At("limits", "high"), Plain(entry.Child("scale"), ScaleKeys))
        {
            Limits = LimitPaths.ToDictionary(limit => limit.Key, limit => At(limit.Value)),
            Terms = terms.Contains(null) ? null : [.. terms.OfType<Dictionary<string, string?>>()],
        };
    }

    /// <summary>The stand file with this in the map at a path, which now holds <paramref name="entry"/>.</summary>
    public string WriteInto(string text, object[] channel, YamlSpan entry)
    {
        IEnumerable<string> others =
            [.. Scale?.Keys.Except(ScaleKeys) ?? [], .. Terms?.SelectMany(term => term?.Keys.Except(TermKeys) ?? ["null"]) ?? []];
        if (others.Concat(Limits?.Keys.Except(LimitPaths.Keys) ?? []).FirstOrDefault() is { } other)
        {
            throw new InputException($"The page cannot set '{other}'. Write it in the stand file.");
        }

        text = YamlEdit.Fill(text, channel,
        [
            (["name"], string.IsNullOrEmpty(Name) ? throw new InputException("Give the channel a name.") : Name),
            (["unit"], Unit), (["limits", "low"], Low), (["limits", "high"], High),
            .. Limits?.Select(limit => (LimitPaths[limit.Key], limit.Value)) ?? [],
            .. Scale is null ? [] : ScaleKeys.Select(key => (new object[] { "scale", key }, Scale.GetValueOrDefault(key))),
        ]);
        return Terms is null ? text : WithTerms(text, [.. channel, "typeB"], Terms, entry);
    }

    // A single term need not be in a list.
    private static IReadOnlyList<YamlSpan> TermsIn(YamlSpan entry) =>
        entry.Child("typeB") is not { } terms ? [] : terms.IsMap || terms.Text is not null ? [terms] : terms.Children;

    /// <summary>Null if the map holds anything but texts under these keys.</summary>
    private static Dictionary<string, string?>? Plain(YamlSpan? map, string[] keys) =>
        map is null ? []
        : map.Text is null && map.Children.All(value => value.Text is not null && keys.Contains(value.Key?.Text))
            ? map.Children.ToDictionary(value => value.Key!.Text!, value => value.Text)
            : null;

    /// <summary>Term by term where it can, so that their comments stay.</summary>
    private static string WithTerms(string text, object[] path, IReadOnlyList<Dictionary<string, string?>> terms, YamlSpan entry)
    {
        JsonObject[] wanted = [.. terms.Select(term => DeviceForm.MapOf(term.Select(pair => (pair.Key, pair.Value))))];
        JsonObject[] kept = [.. wanted.Where(term => term.Count > 0)];
        if (kept.Length == 0)
        {
            return YamlEdit.Remove(text, path);
        }

        if (entry.Child("typeB") is not { IsMap: false, Children: [_, ..] written })
        {
            return YamlEdit.Set(text, path, kept is [var only] && entry.Child("typeB") is { IsMap: true } ? only : new JsonArray(kept));
        }

        text = wanted.Skip(written.Count).Where(term => term.Count > 0).Index()
            .Aggregate(text, (edited, added) => YamlEdit.Set(edited, [.. path, written.Count + added.Index], added.Item));
        return Enumerable.Range(0, written.Count).Reverse().Aggregate(text, (edited, index) =>
            wanted.ElementAtOrDefault(index) is { Count: > 0 } term
                ? YamlEdit.Set(edited, [.. path, index], term)
                : YamlEdit.Remove(edited, [.. path, index]));
    }
}
