using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Instrument.Input.Yaml;

/// <summary>Opens stand, profile and budget files.</summary>
internal static class YamlFile
{
    public static YamlValue Load(string path)
    {
        try
        {
            return Parse(File.ReadAllText(path), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}", error);
        }
    }

    public static YamlValue Parse(string text, string name)
    {
        YamlStream stream = [];
        try
        {
            stream.Load(new StringReader(text));
        }
        catch (YamlException error)
        {
            throw new InputException($"{name}:{error.Start.Line}: not valid YAML. {error.Message}", error);
        }

        return stream.Documents is [YamlDocument only]
            ? new YamlValue(only.RootNode, name, "")
            : throw new InputException($"{name}: expected one YAML document, found {stream.Documents.Count}.");
    }
}
