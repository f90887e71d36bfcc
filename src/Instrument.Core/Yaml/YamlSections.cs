using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Instrument.Core.Yaml;

public static class YamlSections
{
    /// <summary>A valid stand file's text with other values under its devices' <c>settings</c>. Devices count from 0.</summary>
    public static string WithSettings(string text, IEnumerable<(int Device, string Key, string Value)> changes)
    {
        YamlStream stand = [];
        stand.Load(new StringReader(text));
        foreach ((int device, string key, string value) in changes)
        {
            // A copy, since an alias may share the settings with another device.
            YamlMappingNode entry = (YamlMappingNode)stand.Documents[0].RootNode["devices"][device];
            YamlMappingNode settings =
                entry.Children.TryGetValue("settings", out YamlNode? given) && given is YamlMappingNode map ? new(map.Children) : [];
            settings.Children[key] = value;
            entry.Children["settings"] = settings;
        }

        using StringWriter edited = new();
        stand.Save(edited, assignAnchors: false);
        return edited.ToString();
    }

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
