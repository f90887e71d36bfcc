using System.Text.RegularExpressions;

namespace Instrument.Files.Formats.Tdms;

/// <summary>How a channel's values lie in each chunk of a segment.</summary>
/// <param name="Type">Their type.</param>
/// <param name="Count">Values to a chunk.</param>
/// <param name="Bytes">What they take of it.</param>
internal sealed record TdmsIndex(TdmsType Type, long Count, long Bytes)
{
    /// <summary>For DAQmx raw data: the width of a row of the card's buffer, and the channel's place in it.</summary>
    public (int Width, int Offset)? Buffer { get; init; }
}

/// <summary>Values at even steps in the file, in chunks that are at even steps too. The last chunk may be short.</summary>
internal sealed record TdmsExtent(long Position, long Stride, long PerChunk, long ChunkBytes, long Count, TdmsType Type, bool IsBigEndian);

/// <summary>One object of a TDMS file: its properties, and where its values are.</summary>
internal sealed partial class TdmsChannel(string path)
{
    private const int MostScales = 64;

    private readonly string[] _parts =
        [.. PathPart().Matches(path).Select(part => part.Groups[1].Value.Replace("''", "'", StringComparison.Ordinal))];

    public string Group => _parts.FirstOrDefault("");

    public string Name => FileSource.Printable(_parts.LastOrDefault("")).Trim();

    public Dictionary<string, object?> Properties { get; } = [];

    /// <summary>The latest one given.</summary>
    public TdmsIndex? Index { get; set; }

    public List<TdmsExtent> Extents { get; } = [];

    public long Count => Extents.Sum(extent => extent.Count);

    public bool IsTime => Extents[0].Type == TdmsType.Time;

    public string? Unit => (Properties.GetValueOrDefault("unit_string") ?? Properties.GetValueOrDefault("NI_UnitDescription")) as string;

    /// <summary>A waveform may also run along frequency.</summary>
    public double? Interval =>
        Properties.GetValueOrDefault("wf_xunit_string") is null or "" or "s" && Number("wf_increment") is > 1e-15 and < 1e9 and var step
        ? step
        : null;

    /// <summary>A waveform with relative time starts at the epoch.</summary>
    public DateTime? Start => Properties.GetValueOrDefault("wf_start_time") is DateTime { Year: > 1904 } start
        ? start.AddSeconds(Number("wf_start_offset") is > -1e9 and < 1e9 and var offset ? offset : 0)
        : null;

    /// <summary>Scaled values, or times.</summary>
    public IEnumerable<object?> Read(Stream stream, int blockBytes)
    {
        Func<double, double> scale = Properties.GetValueOrDefault("NI_Scaling_Status") is "scaled" ? value => value : Scale(LastScale(), 0);
        byte[] block = new byte[blockBytes + 16];
        foreach (TdmsExtent extent in Extents)
        {
            int size = TdmsStream.SizeOf(extent.Type);
            for (long done = 0; done < extent.Count;)
            {
                (long chunk, long place) = Math.DivRem(done, extent.PerChunk);
                int count = (int)Math.Min(Math.Min(extent.PerChunk - place, extent.Count - done), 1 + (blockBytes / extent.Stride));
                stream.Position = extent.Position + (chunk * extent.ChunkBytes) + (place * extent.Stride);
                stream.ReadExactly(block, 0, (int)((count - 1) * extent.Stride) + size);
                for (int i = 0; i < count; i++)
                {
                    object? value = TdmsStream.Decode(block.AsSpan((int)(i * extent.Stride), size), extent.Type, extent.IsBigEndian);
                    yield return value is double number ? scale(number) : value;
                }

                done += count;
            }
        }
    }

    [GeneratedRegex("/'((?:[^']|'')*)'")]
    private static partial Regex PathPart();

    private double? Number(string name) => Properties.GetValueOrDefault(name) as double?;

    private double LastScale() => (Number("NI_Number_Of_Scales") - 1)
        ?? Enumerable.Range(0, MostScales).LastOrDefault(scale => Properties.ContainsKey($"NI_Scale[{scale}]_Scale_Type"), -1);

    /// <summary>
    /// Each scale names the one that feeds it. The first of DAQmx raw data has no description: it is the card's own codes.
    /// </summary>
    private Func<double, double> Scale(double index, int depth)
    {
        if (Properties.GetValueOrDefault($"NI_Scale[{index}]_Scale_Type") is not string type)
        {
            return index is > 0 and < uint.MaxValue && Index?.Buffer is null
                ? throw new InvalidDataException($"A scale of {FileSource.Quote(Name)} is missing.")
                : value => value;
        }

        string prefix = $"NI_Scale[{index}]_{type}_";
        double Needed(string name) =>
            Number(prefix + name) ?? throw new InvalidDataException($"The scale of {FileSource.Quote(Name)} lacks its {name}.");
        Func<double, double> input = depth < MostScales
            ? Scale(Number(prefix + "Input_Source") ?? -1, depth + 1)
            : throw new InvalidDataException($"The scales of {FileSource.Quote(Name)} feed each other.");
        double[] falling = type switch
        {
            "Linear" => [Needed("Slope"), Needed("Y_Intercept")],
            "Polynomial" => [.. Enumerable.Range(0, (int)Math.Clamp(Number(prefix + "Coefficients_Size") ?? 4, 1, 100))
                .Select(power => Needed($"Coefficients[{power}]")).Reverse()],
            _ => throw new NotSupportedException(
                $"the unscaled channel {FileSource.Quote(Name)} with a scale of the type {FileSource.Quote(type)}"),
        };
        double At(double x) => falling.Aggregate((sum, coefficient) => (sum * x) + coefficient);
        return value => At(input(value));
    }
}
