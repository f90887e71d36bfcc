using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Instrument.Service.Alarms;
using Instrument.Service.Configuration;
using Instrument.Service.Records;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Reports;

/// <summary>All that a report says of one channel. It keeps no readings, so that channels can be read one after another.</summary>
internal sealed partial record ReportedChannel(ChannelResult Result, IReadOnlyList<Figure> Figures, string Command)
{
    public Conformity? Conformity { get; init; }

    /// <summary>The time of the first slot; its kind says whether the zone is known.</summary>
    public DateTime? Start { get; init; }

    public DateTime? End { get; init; }

    /// <summary>Readings and holes together; null, like <see cref="Hash"/>, where they were too many to keep.</summary>
    public long? Slots { get; init; }

    public long? Valid { get; init; }

    /// <summary>SHA-256 of the valid raw readings in time order, each as a little-endian IEEE 754 double.</summary>
    public string? Hash { get; init; }

    /// <summary>Of a derived channel.</summary>
    public string? Formula { get; init; }

    /// <param name="stored">The readings.</param>
    /// <param name="asked">Settings that override the stand's.</param>
    /// <param name="definition">The stand's channel of this name.</param>
    /// <param name="source">The arguments with which <c>analyze</c> reads the same readings.</param>
    /// <param name="parts">How finely to plot them; 0 for no plots.</param>
    public static ReportedChannel Of(StoredChannel stored, AnalysisSettings asked, ChannelDefinition? definition, IEnumerable<string> source, int parts)
    {
        Dictionary<string, string> given = Given(definition?.Analysis).Concat(Given(asked)).GroupBy(pair => pair.Name).ToDictionary(name => name.Key, name => name.Last().Text);
        AnalysisSettings settings = AnalysisSettings.Read(name => given.TryGetValue(name, out string? text) ? (text, $"--{name}") : null);
        string command = string.Join(' ', source.Concat(given.SelectMany(pair => new[] { $"--{pair.Key}", pair.Value })).Select(Quoted).Prepend("instrument analyze"));
        stored = stored with { Unit = stored.Unit ?? definition?.Unit };
        ReportedChannel channel = stored.Streamed is { } run ? OfStream(stored.Analyze(settings), run, command, parts) : OfRecord(stored, settings, command, parts);
        return channel with { Formula = stored.Measurand?.Model.Formula, Start = stored.Start, Conformity = definition is null ? null : Conformity.Judge(channel.Result, definition.Limits) };
    }

    private static ReportedChannel OfStream(ChannelResult result, RunningAnalyzer run, string command, int parts) =>
        new(result, parts == 0 ? [] : [.. new NoiseFigures(result, run.Curves()).All()], command);

    private static ReportedChannel OfRecord(StoredChannel stored, AnalysisSettings settings, string command, int parts)
    {
        Inspection? seen = parts == 0 ? null : Analyzer.Inspect(stored.Readings.Span, stored.Options(settings));
        ChannelResult result = seen is null ? stored.Analyze(settings) : stored.Result(seen.Analysis, stored.Options(settings).CoverageProbability);
        Figure[] figures = seen is null ? [] : [.. new ReadingFigures(result, stored.Readings.ToArray(), seen, parts).All(), .. new NoiseFigures(result, seen.Curves).All()];
        (string hash, long valid) = HashOf(stored.Readings.Span);
        double? seconds = (stored.Readings.Length - 1) * stored.Interval;
        DateTime? end = stored.Start is { } start && seconds < (DateTime.MaxValue - start).TotalSeconds ? start.AddSeconds(seconds.Value) : null;
        return new(result, figures, command) { Slots = stored.Readings.Length, Valid = valid, Hash = hash, End = end };
    }

    public static (string Hash, long Valid) HashOf(ReadOnlySpan<double> readings)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[4096];
        (int filled, long valid) = (0, 0);
        foreach (double reading in readings)
        {
            if (double.IsFinite(reading))
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes[filled..], reading);
                (filled, valid) = ((filled + sizeof(double)) % bytes.Length, valid + 1);
                if (filled == 0)
                {
                    hash.AppendData(bytes);
                }
            }
        }

        hash.AppendData(bytes[..filled]);
        return (Convert.ToHexStringLower(hash.GetHashAndReset()), valid);
    }

    private static IEnumerable<(string Name, string Text)> Given(AnalysisSettings? settings) =>
        Setting().Matches(settings?.Given ?? "").Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    /// <summary>For a POSIX shell.</summary>
    private static string Quoted(string argument) => PlainArgument().IsMatch(argument) ? argument : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"([a-z]+)=(.*?)(?= [a-z]+=|\z)", RegexOptions.Singleline)]
    private static partial Regex Setting();

    [GeneratedRegex(@"\A[A-Za-z0-9_@%+=:,./-]+\z")]
    private static partial Regex PlainArgument();
}
