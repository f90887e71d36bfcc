using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Instrument.Core.Yaml;

public static class YamlSections
{
    /// <summary>A valid document's text without some of its top-level keys, cut where the parser says that they begin and end.</summary>
    public static string Without(string text, IReadOnlyCollection<string> keys)
    {
        Parser parser = new(new StringReader(text));
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _) || !parser.TryConsume<MappingStart>(out _))
        {
            return text;
        }

        // Each section reaches to the next key, with the comments in between: they may hold an old password.
        List<(int Start, bool IsCut)> sections = [(0, false)];
        while (parser.TryConsume<Scalar>(out Scalar? key))
        {
            sections.Add(((int)key.Start.Index, keys.Contains(key.Value)));
            parser.SkipThisAndNestedEvents();
        }

        IEnumerable<int> ends = sections.Skip(1).Select(section => section.Start).Append(text.Length);
        return string.Concat(sections.Zip(ends).Where(pair => !pair.First.IsCut).Select(pair => text[pair.First.Start..pair.Second]));
    }
}
