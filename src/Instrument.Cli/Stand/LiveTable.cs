using System.Collections.Concurrent;
using Instrument.Cli.Results;
using Instrument.Service.Alarms;
using Instrument.Service.Channels;
using Instrument.Service.Results;
using Instrument.Service.Stands;
using Serilog.Core;
using Serilog.Events;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Instrument.Cli.Stand;

/// <summary>The running stand on a terminal, with the log scrolling by above it. Nothing is passed as markup, so every name stays text.</summary>
internal sealed class LiveTable(bool isDemo) : ILogEventSink
{
    private const string Lesson =
        "Every channel has the same 1 mV of noise, so s/√n promises them all the same.\nBut filtered readings repeat each other: only n_eff of them count, and U shows it.";

    private readonly ConcurrentQueue<string> _log = new();
    private volatile bool _isShown;

    public static bool CanShow => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities is { Ansi: true, Interactive: true };

    public void Emit(LogEvent logEvent)
    {
        string line = ResultPrinter.Safe($"{logEvent.Timestamp:HH:mm:ss} {logEvent.RenderMessage(null)} {logEvent.Exception?.Message}".TrimEnd());
        if (!_isShown || Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(line);
        }
        else if (_log.Count < 1000)
        {
            _log.Enqueue(line);
        }
    }

    public async Task Show(Service.Stands.Stand stand, Task running)
    {
        _isShown = true;
        await AnsiConsole.Live(Text.Empty).AutoClear(true).StartAsync(async screen =>
        {
            do
            {
                while (_log.TryDequeue(out string? line))
                {
                    AnsiConsole.WriteLine(line);
                }

                screen.UpdateTarget(Draw(stand.Result));
            }
            while (await Task.WhenAny(running, Task.Delay(500)) != running);
        });
        _isShown = false;
    }

    private static IRenderable[] Row(LiveResult channel)
    {
        Style style = channel.IsStale ? new(decoration: Decoration.Dim) : Style.Plain;
        string value = channel.Mean is not { } mean ? "–"
            : Limits.UncertaintyInForce(channel) is { } u ? Notation.PlusMinus(mean, u, channel.Unit)
            : Notation.Digits(mean, 7, channel.Unit);
        string counts = $"{(channel.NEff is { } nEff ? $"{nEff:0}" : "–")} of {channel.N}";
        return [.. new[] { channel.Name, value, Notation.Digits(channel.UNaive, 2), counts }.Select(text => new Text(ResultPrinter.Safe(text), style)), Remarks(channel)];
    }

    private static Text Remarks(LiveResult channel)
    {
        string?[] remarks =
        [
            channel.State == "running" ? null : channel.State.ToUpperInvariant(),
            channel.Alarms.Count > 0 ? "ALARM" : null,
            channel.Conformity?.Verdict,
            .. channel.Flags.Select(flag => flag.Code),
            channel.Cleaning.Tones.Count > 0 ? "−tone" : null,
            channel.Cleaning.Outliers > 0 ? "−outliers" : null,
            channel.Lost > 0 ? $"{channel.Lost} lost" : null,
        ];
        return new Text(string.Join(", ", remarks.OfType<string>()), channel.Alarms.Count > 0 ? new Style(Color.Red) : Style.Plain);
    }

    private Rows Draw(StandResult stand)
    {
        Table table = new Table().SimpleBorder().AddColumn("channel", Unbroken).AddColumn("mean ± U", Unbroken).AddColumn("s/√n", Unbroken).AddColumn("n_eff", Unbroken).AddColumn("");
        int room = Math.Max(1, AnsiConsole.Profile.Height - 10);
        foreach (LiveResult channel in stand.Channels.Take(room))
        {
            table.AddRow(Row(channel));
        }

        string?[] notes =
        [
            stand.Channels.Count > room ? $"{stand.Channels.Count - room} more channels are on the dashboard." : null,
            stand.Behind ? $"The machine is busy: results come every {stand.RefreshInterval:0.0} s. No reading is lost by that." : null,
            .. stand.Devices.Where(device => !device.IsUp).Select(device => ResultPrinter.Safe($"{device.Name}: {device.Message}")),
            .. stand.Alarms.Where(alarm => alarm.Channel is null).Select(alarm => ResultPrinter.Safe($"ALARM {alarm.Text}")),
            isDemo ? Lesson : null,
            "Ctrl+C stops and prints the result.",
        ];
        return new Rows([table, .. notes.OfType<string>().Select(note => new Text(note))]);

        static void Unbroken(TableColumn column) => column.NoWrap();
    }
}
