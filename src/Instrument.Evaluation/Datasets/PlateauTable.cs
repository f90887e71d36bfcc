using System.Text;
using Instrument.Core;
using Instrument.Metrology.Settings;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Evaluation.Datasets;

/// <summary>The settled levels of a stepped log's channels.</summary>
/// <param name="setPoint">The channel that says when the level was changed, if any.</param>
/// <param name="settings">How each level is analysed.</param>
public sealed class PlateauTable(DatasetChannel? setPoint, AnalysisSettings settings)
{
    public IReadOnlyList<Plateau> Of(DatasetChannel channel)
    {
        if (channel.Streamed is not null)
        {
            throw new InputException(
                $"--plateaus: '{channel.Name}' is too long to hold. Take a part with --from and --to, or raise --max-readings.");
        }

        return setPoint is null
            ? Plateaus.Find(channel.Readings.Span, channel.Options(settings))
            : Plateaus.AtSetPoints(channel.Readings.Span, Alignment.At(setPoint, channel, holds: true), channel.Options(settings));
    }

    /// <summary>A row for each plateau of the first channel, with every channel's mean and standard uncertainty over it.</summary>
    public string Csv(IReadOnlyList<DatasetChannel> channels)
    {
        StringBuilder csv = new(setPoint is null ? "plateau" : Title(setPoint.Name, setPoint.Unit));
        csv.AppendJoin("", channels.Select(channel => $",{Title(channel.Name, channel.Unit)},{Title($"u_{channel.Name}", channel.Unit)}"))
            .Append('\n');
        double[][] others = [.. channels.Skip(1).Select(channel => Alignment.At(channel, channels[0]))];
        foreach ((int index, Plateau plateau) in Of(channels[0]).Index())
        {
            IEnumerable<Plateau?> levels = others.Select((readings, k) =>
                Plateaus.Find(readings.AsSpan(plateau.From..(plateau.To + 1)), channels[k + 1].Options(settings)) is [.., var last]
                    ? last
                    : null);
            csv.Append(Invariant($"{plateau.SetPoint ?? index + 1}"))
                .AppendJoin("", levels.Prepend(plateau).Select(level => Invariant($",{level?.Mean},{level?.Interval?.U:G4}"))).Append('\n');
        }

        return csv.ToString();
    }

    // The apostrophe keeps a spreadsheet from taking a name for a formula.
    private static string Title(string name, string? unit)
    {
        string title = (name is ['=' or '+' or '-' or '@', ..] ? "'" : "") + (string.IsNullOrEmpty(unit) ? name : $"{name} [{unit}]");
        return $"\"{title.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
