using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Instrument.Server.Setup;

/// <summary>A value of a YAML text, and where it stands.</summary>
/// <param name="Start">The index of its first character.</param>
/// <param name="End">The index after its last, without the comments and blank lines that follow.</param>
internal sealed record YamlSpan(int Start, int End)
{
    /// <summary>Null for a map or a list.</summary>
    public string? Text { get; init; }

    public bool IsMap { get; init; }

    /// <summary>It is written in brackets.</summary>
    public bool IsFlow { get; init; }

    /// <summary>It has an anchor or is an alias, so that a change of it would show elsewhere too.</summary>
    public bool IsShared { get; init; }

    /// <summary>Its key, in a map.</summary>
    public YamlSpan? Key { get; init; }

    public IReadOnlyList<YamlSpan> Children { get; init; } = [];

    public static YamlSpan Parse(string text)
    {
        Parser parser = new(new StringReader(text));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        return Read(parser, text);
    }

    /// <param name="step">A key, or an index.</param>
    public YamlSpan? Child(object step) =>
        step is int index ? Children.ElementAtOrDefault(index) : Children.FirstOrDefault(child => child.Key?.Text == (string)step);

    public JsonNode ToJson() => this switch
    {
        { Text: { } text } => JsonValue.Create(text),
        { IsMap: true } => new JsonObject(Children.Select(child => KeyValuePair.Create(child.Key!.Text ?? "", (JsonNode?)child.ToJson()))),
        _ => new JsonArray([.. Children.Select(child => child.ToJson())]),
    };

    private static YamlSpan Read(Parser parser, string text)
    {
        ParsingEvent first = parser.Consume<ParsingEvent>();
        int start = (int)first.Start.Index;
        bool isShared = first is AnchorAlias or NodeEvent { Anchor.IsEmpty: false };
        if (first is Scalar or AnchorAlias)
        {
            int end = start + text.AsSpan(start, (int)first.End.Index - start).TrimEnd().Length;
            return new(start, end) { Text = (first as Scalar)?.Value ?? text[start..end], IsShared = isShared };
        }

        List<YamlSpan> children = [];
        while (parser.Current is not (MappingEnd or SequenceEnd))
        {
            YamlSpan? key = first is MappingStart ? Read(parser, text) : null;
            children.Add(Read(parser, text) with { Key = key });
        }

        bool isFlow = first is MappingStart { Style: MappingStyle.Flow } or SequenceStart { Style: SequenceStyle.Flow };
        int closing = (int)parser.Consume<ParsingEvent>().Start.Index;
        return new(start, isFlow ? closing + 1 : children[^1].End)
        {
            IsMap = first is MappingStart,
            IsFlow = isFlow,
            IsShared = isShared,
            Children = children,
        };
    }
}
