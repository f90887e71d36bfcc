using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Recording;
using Instrument.Service.Derived;
using Instrument.Service.Results;
using Instrument.Statistics;

namespace Instrument.Service.Budgets;

/// <summary>Reads a recording's channels as the stand showed them: less their nulls, and with their type B terms.</summary>
internal sealed class RecordedBudgets(RecordingReader recording, Period period)
{
    public const string Kind = "budget";

    private readonly ILookup<(string Kind, string Name), StoredSetting> _settings = recording.Settings(period).ToLookup(setting => (setting.Kind, setting.Name));
    private readonly Dictionary<(string, Period), (Zero? Zero, double Mean)> _levels = [];

    public static T? Content<T>(StoredSetting setting)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(setting.Content, ResultJson.Options);
        }
        catch (JsonException error)
        {
            throw new InputException($"{setting.Name}: its {setting.Kind} in the recording is damaged. {error.Message}", error);
        }
    }

    /// <summary>A null begins the statistics afresh, so of a period with several this is the last part that has readings. Null if none has.</summary>
    public (RecordedChannel Channel, Measurand Measurand, Flag? Flag)? Read(string name)
    {
        DateTimeOffset?[] changes = [.. Behind(name, []).Distinct().SelectMany(channel => _settings[(StandNulls.Kind, channel)])
            .Select(setting => (DateTimeOffset?)setting.Time).Where(time => !(time <= period.From)).Distinct().Order()];
        Period[] parts = [.. changes.Prepend(period.From).Zip(changes.Append(period.To), (from, to) => new Period(from, to))];
        foreach (Period part in parts.Reverse())
        {
            if (Net(name, part) is (RecordedChannel channel, var zero))
            {
                Flag? flag = part.From is { } from && from != period.From && recording.Extent([name], period with { To = from }) is not null
                    ? new("nulled", $"A null changed at {Period.Format(from)}, so only the readings since then are used; give --to with that time for the earlier ones.")
                    : null;
                return (channel, Tree(name, part, zero, double.NaN, []), flag);
            }
        }

        return null;
    }

    private ErrorModel ModelOf(string name) => (_settings[(Kind, name)].LastOrDefault() is { } setting ? Content<ErrorModel>(setting) : null) ?? new();

    // Formulas from different days of one recording may name each other.
    private IEnumerable<string> InputsOf(string name, string[] path) => path.Length < DerivedDefinition.MostLevels ? ModelOf(name).Inputs.Except([name, .. path]) : [];

    private IEnumerable<string> Behind(string name, string[] path) => InputsOf(name, path).SelectMany(input => Behind(input, [.. path, name])).Prepend(name);

    private Measurand Tree(string name, Period part, Zero? zero, double value, string[] path) => new(
        name, ModelOf(name), zero, value, [.. InputsOf(name, path).Select(input => Tree(input, part, Level(input, part).Zero, Level(input, part).Mean, [.. path, name]))]);

    private (Zero? Zero, double Mean) Level(string name, Period part) => _levels.TryGetValue((name, part), out var known) ? known : _levels[(name, part)] =
        Net(name, part) is (RecordedChannel channel, var zero) ? (zero, Analyzer.Analyze(channel.Readings.Span).Mean ?? double.NaN) : (null, double.NaN);

    private (RecordedChannel Channel, Zero? Zero)? Net(string name, Period part)
    {
        if (RecordedChannel.Read(recording, name, part) is not { } channel)
        {
            return null;
        }

        if (_settings[(StandNulls.Kind, name)].LastOrDefault(setting => setting.Time <= part.From) is not { } last || Content<RecordedZero>(last)?.For(channel.Series) is not { } zero)
        {
            return (channel, null);
        }

        double[] net = new double[channel.Readings.Length];
        Vectors.Subtract(channel.Readings.Span, zero.Value, net);
        return (channel with { Readings = net }, zero);
    }
}
