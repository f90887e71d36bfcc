using Instrument.Cli.Results;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Results;
using Instrument.Service.Stands;

namespace Instrument.Cli.Stand;

/// <summary>A stand's final result on standard output.</summary>
internal static class StandPrinter
{
    public static void Print(StandResult stand, bool asJson)
    {
        if (asJson)
        {
            JsonPrinter.Print(stand);
            return;
        }

        foreach (LiveResult channel in stand.Channels)
        {
            ResultPrinter.Print(Console.Out, channel, [.. LiveLines(channel), .. Lines(channel.Received, channel.Lost, channel.Conformity)]);
            Console.WriteLine();
        }

        foreach (DeviceResult device in stand.Devices.Where(device => !device.IsUp))
        {
            Console.WriteLine(ResultPrinter.Safe($"{device.Name} is {device.State}: {device.Message}"));
        }

        foreach (Alarm alarm in stand.Alarms.Where(alarm => alarm.Kind != "stale"))
        {
            Console.WriteLine(ResultPrinter.Safe($"ALARM {alarm.Channel ?? alarm.Device ?? alarm.Kind}: {alarm.Text}"));
        }
    }

    public static IEnumerable<(string Label, string Text)> Lines(long received, long lost, Conformity? conformity) =>
    [
        ("readings", $"{Notation.Fixed(received, 0)} received, {Notation.Fixed(lost, 0)} lost"),
        .. conformity is null ? [] : new[] { ("limits", $"{conformity.Verdict.ToUpperInvariant()}. {conformity.Text}") },
    ];

    private static IEnumerable<(string Label, string Text)> LiveLines(LiveResult channel)
    {
        if (channel.Formula is { } formula)
        {
            yield return ("formula", formula);
        }

        yield return ("whole run", Notation.Headline(channel.Run, channel.Unit) + (channel.Run.Interval is null ? "" : ", type A only"));
        if (channel.Run is { Mean: double mean, Budget: { } budget })
        {
            yield return ("", BudgetLines.Combined(mean, budget, channel.Unit));
        }
    }
}
