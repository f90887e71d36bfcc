using System.CommandLine;
using Instrument.Cli.Devices;
using Instrument.Cli.Loading;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Verdicts;
using Instrument.Server.Hosting;
using Instrument.Server.Logging;
using Instrument.Server.Network;
using Instrument.Server.Setup;
using Serilog.Core;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Stands;

internal sealed class RunCommand : Command
{
    private readonly Argument<string?> _file = new("STAND.yaml")
    {
        Description = "The stand file. Default: stand.yaml in this folder, which the dashboard makes if there is none.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> _demo = new("--demo") { Description = "Run simulated channels that show why n_eff matters. Needs no instrument." };
    private readonly Option<string> _listen =
        Text("--listen", "HOST:PORT", "The address of the dashboard and API; port 0 takes a free one. Default: 127.0.0.1:5180.");
    private readonly Option<string> _data = Text("--data", "DIR", "The folder to record into. Default: instrument-data beside the stand file.");
    private readonly Option<string> _duration = Text("--duration", "TIME", "Stop after this long, as 10s or 8h. Default: at Ctrl+C.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the final result as JSON." };

    public RunCommand()
        : base("run", "Run a stand: read its devices, keep every channel's result up to date, record, and serve.\n"
            + "Example: instrument run stand.yaml --data /var/lib/instrument")
    {
        Arguments.Add(_file);
        this.AddOptions(_demo, _listen, _data, _duration, _json);
        SetAction((parsed, _) => Run(parsed));
    }

    /// <summary>Where the command would record, as far as that can be told without its stand file.</summary>
    public string? FolderOf(ParseResult parsed) => parsed.Errors.Count > 0 || parsed.CommandResult.Command != this ? null
        : parsed.GetValue(_data) ?? Path.Combine(Path.GetDirectoryName(parsed.GetValue(_file)) ?? "", "instrument-data");

    private static int ExitCodeOf(StandSnapshot stand)
    {
        bool hasFailed = stand.Channels.All(channel => channel.Received == channel.Invalid)
            || stand.Devices.Any(device => !device.HasAnswered)
            || stand.Alarms.Any(alarm => alarm.Kind is AlarmKind.Recording or AlarmKind.Fault);
        if (hasFailed)
        {
            return ExitCode.EquipmentFailed;
        }

        return stand.Channels.Any(channel => channel.Conformity is { Verdict: not Verdict.Pass }) ? ExitCode.NotMet : ExitCode.Done;
    }

    private static void Announce(StandService service, bool isScratch)
    {
        string?[] lines =
        [
            $"Listening on {service.Address}",
            service.Stand.Definition.Devices.Count == 0 ? "The stand has no instrument yet. Open that address, and choose Set-up." : null,
            service.ScpiAddress is { } scpi ? $"SCPI on {scpi}" : null,
            service.Stand.Definition.Recording.Folder is { } folder && !isScratch ? $"Recording into {folder}" : null,
        ];
        Console.Error.WriteLine(string.Join(Environment.NewLine, lines.OfType<string>()));
    }

    private static async Task Wait(double? seconds, CancellationToken stop)
    {
        // One timer lasts 49 days at most.
        for (double left = seconds ?? double.PositiveInfinity; left > 0 && !stop.IsCancellationRequested; left -= 86400)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(left, 86400)), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<int> Run(ParseResult parsed)
    {
        using StopSignal signal = new();
        if (!parsed.GetValue(_demo))
        {
            DefinitionSource source = SourceOf(parsed);
            return await Serve(source.Load(), source, parsed, signal.Token);
        }

        // The demo leaves nothing behind unless asked to, and gives way to a stand that has the usual port.
        DirectoryInfo scratch = parsed.GetValue(_file) is null
            ? Directory.CreateTempSubdirectory("instrument-demo-")
            : throw new InputException("--demo brings its own stand. Leave out either it or the file.");
        try
        {
            ServiceDefinition demo = RecordingInto(scratch.FullName, StandLoader.Demo());
            demo = demo with { Http = demo.Http with { FallsBackToFreePort = parsed.GetValue(_listen) is null } };
            return await Serve(Adjusted(demo, parsed), null, parsed, signal.Token);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private DefinitionSource SourceOf(ParseResult parsed)
    {
        string path = parsed.GetValue(_file) ?? "stand.yaml";
        bool isNew = parsed.GetValue(_file) is null;
        ServiceDefinition Load()
        {
            // Once the file has been there, its loss is a fault and no wish for an empty stand.
            isNew &= !File.Exists(path);
            string text = isNew ? StandFileEditor.Empty : YamlFile.ReadText(path);
            return Adjusted(ServiceDefinition.Parse(text, path, DeviceOptions.Drivers, mayBeEmpty: true), parsed);
        }

        return new(new StandFileWatch(path), Load) { Path = path, Drivers = DeviceOptions.Drivers };
    }

    private static ServiceDefinition RecordingInto(string folder, ServiceDefinition service) =>
        service with { Stand = service.Stand with { Recording = service.Stand.Recording with { Folder = folder } } };

    private ServiceDefinition Adjusted(ServiceDefinition service, ParseResult parsed)
    {
        if (parsed.GetValue(_listen) is { } listen)
        {
            service = service with { Http = service.Http with { Listen = ListenAddress.Parse(listen, "--listen") } };
        }

        return parsed.GetValue(_data) switch
        {
            null => service,
            "" => throw new InputException("--data: name a folder."),
            var folder => RecordingInto(folder, service),
        };
    }

    private async Task<int> Serve(ServiceDefinition definition, DefinitionSource? edits, ParseResult parsed, CancellationToken signalled)
    {
        double? seconds = parsed.GetSeconds(_duration);
        LiveTable? table = !parsed.GetValue(_json) && LiveTable.CanShow ? new LiveTable(isDemo: edits is null) : null;
        StandSnapshot result;
        bool ranItsTime;
        await using (Logger log = StandLog.Create(definition.Stand.Recording.Folder, table))
        await using (StandService service = await StandService.StartAsync(definition, log, edits))
        {
            using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(signalled, service.StopRequested);
            Announce(service, isScratch: edits is null && parsed.GetValue(_data) is null);
            Task running = Wait(seconds, stop.Token);
            await (table?.Show(service, running) ?? running);
            ranItsTime = !stop.IsCancellationRequested;
            result = await service.StopAsync();
        }

        StandPrinter.Print(result, parsed.GetValue(_json));

        // A service that is told to stop has done nothing wrong, whatever its channels show.
        return ranItsTime && edits is not null ? ExitCodeOf(result) : ExitCode.Done;
    }
}
