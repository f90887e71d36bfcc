using Instrument.Core.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Instrument.Core.Yaml;

/// <summary>Opens stand, profile and budget files.</summary>
public static class YamlFile
{
    private const int MaxBytes = 16 << 20;
    private const int MaxDepth = 64;
    private const int MaxValues = 2_000_000;

    public static YamlValue Load(string path) => Parse(ReadText(path), path);

    /// <summary>A file's text, whatever its encoding and line ends.</summary>
    public static string ReadText(string path)
    {
        using MemoryStream bytes = new();
        try
        {
            // A pipe has no length to check beforehand.
            using FileStream file = File.OpenRead(path);
            byte[] block = new byte[16384];
            int read;
            while (bytes.Length <= MaxBytes && (read = file.Read(block)) > 0)
            {
                bytes.Write(block, 0, read);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}", error);
        }

        return bytes.Length <= MaxBytes
            ? TextDecoding.DecodeFile(bytes.ToArray())
            : throw new InputException($"{path}: larger than {MaxBytes >> 20} MiB, the limit for a YAML file. Is it the right file?");
    }

    public static YamlValue Parse(string text, string name)
    {
        YamlStream stream = [];
        Survey survey = new(new Parser(new StringReader(text)), name);
        try
        {
            survey.Run();
            stream.Load(new StringReader(text));
        }
        catch (YamlException error)
        {
            throw new InputException($"{name}:{error.Start.Line}: not valid YAML. {error.Message}", error);
        }
        catch (Exception error) when (error
            is InvalidOperationException or ArgumentException or FormatException or OverflowException or IndexOutOfRangeException)
        {
            throw new InputException(
                $"{name}:{survey.Line}: not valid YAML from here on. Check the brackets, quotes and indentation.", error);
        }

        return stream.Documents is [YamlDocument only]
            ? new YamlValue(only.RootNode, name, "")
            : throw new InputException($"{name}: expected one YAML document, found {stream.Documents.Count}.");
    }

    /// <summary>
    /// Walks the parser's events before any tree is built, and measures the tree as it would be with its aliases expanded.
    /// </summary>
    private sealed class Survey(Parser parser, string name)
    {
        private readonly Dictionary<string, (long Values, int Depth)> _anchors = [];

        public long Line { get; private set; } = 1;

        public void Run()
        {
            while (Next() is not (null or StreamEnd))
            {
                if (parser.Current is NodeEvent or AnchorAlias)
                {
                    Measure(0);
                }
            }
        }

        private ParsingEvent? Next()
        {
            ParsingEvent? next = parser.MoveNext() ? parser.Current : null;
            Line = next?.Start.Line ?? Line;
            return next;
        }

        private (long Values, int Depth) Measure(int level)
        {
            Require(level <= MaxDepth, $"nested more than {MaxDepth} levels deep.");
            ParsingEvent? start = parser.Current;
            (long Values, int Depth) size = (1, 0);
            if (start is AnchorAlias alias)
            {
                Require(_anchors.TryGetValue(alias.Value.Value, out size),
                    $"the alias *{alias.Value.Value} names no complete value above it.");
                Require(level + size.Depth <= MaxDepth, $"nested more than {MaxDepth} levels deep.");
                return size;
            }

            string? anchor = start is NodeEvent { Anchor.IsEmpty: false } node ? node.Anchor.Value : null;
            if (anchor is not null)
            {
                _anchors.Remove(anchor);
            }

            if (start is MappingStart or SequenceStart)
            {
                size = MeasureChildren(level, start is MappingStart);
            }

            if (anchor is not null)
            {
                _anchors[anchor] = size;
            }

            return size;
        }

        private (long Values, int Depth) MeasureChildren(int level, bool isMap)
        {
            Dictionary<string, long> keys = [];
            (long Values, int Depth) size = (1, 0);
            for (int i = 0; Next() is not (null or MappingEnd or SequenceEnd); i++)
            {
                if (isMap && i % 2 == 0 && parser.Current is Scalar key && !keys.TryAdd(key.Value, Line))
                {
                    Require(false, $"the key '{key.Value}' is already given on line {keys[key.Value]}. Keep one of them.");
                }

                (long values, int depth) = Measure(level + 1);
                size = (size.Values + values, Math.Max(size.Depth, depth + 1));
                Require(size.Values <= MaxValues, "more than 2 million values, counting what the aliases repeat.");
            }

            return size;
        }

        private void Require(bool holds, string problem)
        {
            if (!holds)
            {
                throw new InputException($"{name}:{Line}: {problem}");
            }
        }
    }
}
