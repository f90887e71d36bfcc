using Instrument.Acquisition.Devices;
using Instrument.Cli.Results;
using Instrument.Core.Json;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Presentation;
using Instrument.Metrology.Text;
using Instrument.Metrology.Verdicts;
using Instrument.Server.Contracts;

namespace Instrument.Cli.Stands;

/// <summary>A stand's final result on standard output.</summary>
internal static class StandPrinter
{
    public static void Print(StandSnapshot stand, bool asJson)
    {
        if (asJson)
        {
            JsonPrinter.Print(StandJson.From(stand));
            return;
        }

        foreach (ChannelSnapshot channel in stand.Channels)
        {
            ResultPrinter.Print(Console.Out, channel.Window, null, details: false,
                [.. LiveLines(channel), .. Lines(channel.Received, channel.Lost, channel.Conformity)]);
            Console.WriteLine();
        }

        foreach (DeviceSnapshot device in stand.Devices.Where(device => device.State != DeviceState.Running))
        {
            Console.WriteLine(ResultPrinter.Safe($"{device.Name} is {device.State.Word()}: {device.Message}"));
        }

        foreach (Alarm alarm in stand.Alarms.Where(alarm => alarm is not { Kind: AlarmKind.Stale, Channel: not null }))
        {
            Console.WriteLine(ResultPrinter.Safe($"ALARM {alarm.Channel ?? alarm.Device ?? alarm.Kind.Word()}: {alarm.Text}"));
        }
    }

    public static IEnumerable<(string Label, string Text)> Lines(long received, long lost, Conformity? conformity) =>
    [
        ("readings", $"{Notation.Fixed(received, 0)} received, {Notation.Fixed(lost, 0)} lost"),
        .. conformity is null ? [] : new[] { ("limits", $"{conformity.Verdict.Word().ToUpperInvariant()}. {conformity.Text}") },
    ];

    private static IEnumerable<(string Label, string Text)> LiveLines(ChannelSnapshot channel)
    {
        if (channel.Formula is { } formula)
        {
            yield return ("formula", formula);
        }

        yield return ("whole run", ResultSummary.Headline(channel.Run));
    }
}
