using System.Collections.Concurrent;
using Instrument.Core;
using Instrument.Files;
using Instrument.Metrology.Settings;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Evaluation.Datasets;

/// <summary>A long record of a set-up, from which each channel learns its noise. A single column serves every channel.</summary>
public sealed class NoiseRecord(string place, Dataset record, AnalysisSettings settings)
{
    // More would take seconds and teach little.
    private const int MaxReadings = 1_000_000;

    private readonly ConcurrentDictionary<(string, string?), Lazy<LearnedNoise>> _learned = [];

    /// <summary>
    /// The settings, with the noise of a file or a recording. Of the options, only those that say how a file is written apply.
    /// </summary>
    public static AnalysisSettings AddTo(AnalysisSettings settings, string place, ReadOptions options)
    {
        ReadOptions style = new()
        {
            Interval = options.Interval,
            DecimalMark = options.DecimalMark,
            DateOrder = options.DateOrder,
            Encoding = options.Encoding
        };
        return settings with { NoiseOf = new NoiseRecord(place, Dataset.Read(place, style, streaming: null), settings).For };
    }

    public LearnedNoise For(string name, string? unit) => _learned.GetOrAdd((name, unit), _ => new(() => Learn(name, unit))).Value;

    private LearnedNoise Learn(string name, string? unit)
    {
        DatasetChannel channel = record.Channels is [var only] ? only : Alignment.Require(record.Channels, name, $"--noise {place}");
        double factor = string.IsNullOrEmpty(unit) || string.IsNullOrEmpty(channel.Unit) ? 1 : UnitRules.Factor(channel.Unit, unit)
            ?? throw new InputException($"--noise {place}: '{channel.Name}' is in {channel.Unit} there, but '{name}' is in {unit}.");
        double[] readings =
            Array.ConvertAll(channel.Readings[^Math.Min(channel.Readings.Length, MaxReadings)..].ToArray(), reading => reading * factor);
        return LearnedNoise.From(readings, place, settings.For(channel.Interval, unit))
            ?? throw new InputException($"--noise {place}: '{channel.Name}' has too few settled readings that scatter. "
                + $"It takes at least {LearnedNoise.MinReadings}, and better a hundred times those of a measurement.");
    }
}
