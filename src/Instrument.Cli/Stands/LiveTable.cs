using System.Collections.Concurrent;
using Instrument.Acquisition.Devices;
using Instrument.Cli.Results;
using Instrument.Core.Json;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Results;
using Instrument.Metrology.Text;
using Instrument.Server.Hosting;
using Serilog.Core;
using Serilog.Events;
using Spectre.Console;

namespace Instrument.Cli.Stands;

/// <summary>
/// The running stand on a terminal, with the log scrolling by above it. Nothing is passed as markup, so every name stays text.
/// </summary>
internal sealed class LiveTable(bool isDemo) : ILogEventSink
{
    // What the numbers of a row usually take; a long name gives way to them.
    private const int NumbersWidth = 66;

    private static readonly string[] DemoNotes =
    [
        "'white' and 'filtered' have the same noise, so s/√n promises both the same.",
        "But filtered readings repeat each other: only n_eff count, and U shows it.",
    ];

    private readonly ConcurrentQueue<string> _log = new();
    private volatile bool _isShown;

    public static bool CanShow => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities is { Ansi: true, Interactive: true };

    public void Emit(LogEvent logEvent)
    {
        string line =
            ResultPrinter.Safe($"{logEvent.Timestamp:HH:mm:ss} {logEvent.RenderMessage(null)} {logEvent.Exception?.Message}".TrimEnd());
        if (!_isShown || Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(line);
        }
        else if (_log.Count < 1000)
        {
            _log.Enqueue(line);
        }
    }

    public async Task Show(StandService service, Task running)
    {
        _isShown = true;
        await AnsiConsole.Live(Text.Empty).AutoClear(true).StartAsync(async screen =>
        {
            do
            {
                while (_log.TryDequeue(out string? line))
                {
                    WriteOverTable(line);
                }

                screen.UpdateTarget(Draw(service.Stand.Snapshot, service.Address));
            }
            while (await Task.WhenAny(running, Task.Delay(500)) != running);
        });
        _isShown = false;
    }

    /// <summary>In whole rows, because the table that stood there is not erased first.</summary>
    private static void WriteOverTable(string line)
    {
        int width = Math.Max(20, AnsiConsole.Profile.Width) - 1;
        foreach (char[] row in line.Chunk(width))
        {
            AnsiConsole.WriteLine(new string(row).PadRight(width));
        }
    }

    private static string[] Cells(MeasurementResult channel, int longestName) =>
    [
        ResultPrinter.Safe(
            channel.Name.Length > longestName
                ? $"{channel.Name[..(longestName / 2)]}…{channel.Name[^((longestName - 1) / 2)..]}"
                : channel.Name),
        ResultPrinter.Safe(
            channel.Mean is { } mean && channel.Uncertainty?.Expanded is { } u
                ? Notation.PlusMinus(mean, u, channel.Unit)
                : Notation.Digits(channel.Mean, 7, channel.Unit)),
        channel.Budget is null ? "A" : "combined",
        Notation.Digits(channel.TypeA.UNaive, 2),
        $"{(channel.TypeA.Interval?.NEff is { } nEff ? $"{nEff:0}" : "–")} of {channel.N}",
    ];

    private static string Remarks(ChannelSnapshot channel)
    {
        string?[] remarks =
        [
            channel.State == DeviceState.Running ? null : channel.State.Word().ToUpperInvariant(),
            channel.Alarms.Count > 0 ? "ALARM" : null,
            channel.Conformity?.Verdict.Word(),
            channel.Zero is null ? null : "nulled",
            .. channel.Window.Warnings.Select(flag => flag.Code),
            channel.Window.TypeA.Cleaning.Tones.Count > 0 ? "tone removed" : null,
            channel.Window.TypeA.Cleaning.Outliers > 0 ? $"{channel.Window.TypeA.Cleaning.Outliers} left out" : null,
            channel.Lost > 0 ? $"{channel.Lost} lost" : null,
        ];
        return string.Join(", ", remarks.OfType<string>());
    }

    /// <summary>The heading, then each channel. On a narrow terminal its remarks get a line of their own.</summary>
    private static IEnumerable<Text> Table(IReadOnlyList<ChannelSnapshot> channels, int width, int height)
    {
        string[][] rows =
        [
            ["channel", "mean ± U", "type", "s/√n", "n_eff"],
            .. channels.Select(channel => Cells(channel.Window, Math.Max(10, width - NumbersWidth))),
        ];
        int[] widths = Listing.Widths(rows);
        bool isNarrow = widths.Sum() + 30 > width && 2 * channels.Count < height;
        string Aligned(int row) => Listing.Padded(rows[row], widths);
        Text Line(string text, Style style) => new(text.Length < width ? text : $"{text[..(width - 2)]}…", style);

        yield return Line(Aligned(0), new Style(decoration: Decoration.Bold));
        foreach ((int index, ChannelSnapshot channel) in channels.Index().Take(height - 2))
        {
            Style style = channel.Alarms.Count > 0 ? new Style(Color.Red) : Style.Plain;
            yield return Line(Aligned(index + 1) + (isNarrow ? "" : Remarks(channel)), style);
            if (isNarrow)
            {
                yield return Line(new string(' ', widths[0]) + Remarks(channel), style.Combine(new Style(decoration: Decoration.Dim)));
            }
        }

        yield return new Text(channels.Count > height - 2 ? $"… and {channels.Count - height + 2} more on the dashboard" : " ");
    }

    private Rows Draw(StandSnapshot stand, Uri address)
    {
        string?[] notes =
        [
            stand.IsBehind ? $"The machine is busy: results come every {stand.RefreshInterval:0.0} s. No reading is lost by that." : null,
            .. stand.Devices.Where(device => device.State != DeviceState.Running)
            .Select(device => ResultPrinter.Safe($"{device.Name}: {device.Message}")),
            .. stand.Alarms.Where(alarm => alarm.Channel is null).Select(alarm => ResultPrinter.Safe($"ALARM {alarm.Text}")),
            .. isDemo ? DemoNotes : [],
            $"Dashboard at {address} · Ctrl+C stops and prints the result",
        ];
        int width = Math.Max(20, AnsiConsole.Profile.Width);
        int room = AnsiConsole.Profile.Height - 2 - notes.OfType<string>().Sum(note => 1 + (note.Length / width));
        return new Rows([.. Table(stand.Channels, width, Math.Max(4, room)), .. notes.OfType<string>().Select(note => new Text(note))]);
    }
}
