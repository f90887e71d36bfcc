using System.CommandLine;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Cli.Results;
using Instrument.Core;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument probe</c>: asks whatever is on one port to identify itself.</summary>
internal sealed class ProbeCommand : Command
{
    private readonly Argument<string> _port = new("PORT") { Description = $"{PortAddress.Forms}." };
    private readonly Option<int?> _baud = new("--baud") { Description = "Try only this baud rate.", HelpName = "RATE" };
    private readonly Option<string> _save = Text("--save", "FILE", "Write a profile for what is found, to go on from.");
    private readonly Option<bool> _trace = new("--trace") { Description = "Show the bytes both ways on standard error." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public ProbeCommand()
        : base("probe",
            "Identify the instrument on a port: listen, then send queries such as *IDN?.\nExample: instrument probe /dev/ttyUSB0")
    {
        Arguments.Add(_port);
        this.AddOptions(_baud, _save, _trace, _json);
        SetAction(Run);
    }

    public static EquipmentException Silence(PortAddress port) => new($"Nothing on {port} talks or answers. " + (port.IsSerial
        ? "Check the power and the cable (many meters need a null-modem one), or give --baud."
        : "Check the address, and that the instrument's remote interface is on."));

    /// <summary>
    /// The profile's settings at the rate and parity that were answered. More stop bits do no harm, so the profile's stay.
    /// </summary>
    public static SerialSettings SerialFor(SerialSettings heard, Profile profile) =>
        profile.Serial with
        {
            Baud = heard.Baud,
            Format = heard.Format[..2] == profile.Serial.Format[..2] ? profile.Serial.Format : heard.Format
        };

    public static string SerialOptions(ProbeResult found, Profile profile)
    {
        SerialSettings serial = found.Serial is { } heard ? SerialFor(heard, profile) : profile.Serial;
        return (serial.Baud == profile.Serial.Baud ? "" : $" --baud {serial.Baud}")
            + (serial.Format == profile.Serial.Format ? "" : $" --serial-format {serial.Format}");
    }

    private static void Show(PortAddress port, ProbeResult found)
    {
        Console.WriteLine($"{port} says: {found.Heard}");
        foreach (Profile profile in found.Profiles)
        {
            Console.WriteLine(profile.Yaml["outputs"] is null
                ? $"{profile.Title}:\n  instrument measure --profile {profile.Name} --port {port}{SerialOptions(found, profile)} --count "
                    + "100"
                : $"{profile.Title}:\n  a source for 'instrument calibrate', with the profile {profile.Name}");
        }

        if (found.Profiles.Count == 0)
        {
            Console.WriteLine($"No shipped profile fits. {(found.Serial is null ? "Write" : "Check the baud rate, or write")} a profile: "
                + "'instrument profiles scpi --yaml' prints one to start from.");
        }
    }

    private static void Save(ProbeResult found, string path)
    {
        File.WriteAllText(path, ProfileDraft.For(found) ?? throw new EquipmentException($"{path} is not written, since no profile fits."));
        Console.Error.WriteLine($"Wrote {path}. Use it with --profile {path}.");
    }

    private int Run(ParseResult parsed)
    {
        PortAddress port = PortAddress.Parse(parsed.GetRequiredValue(_port), "probe");
        string? path = parsed.GetValue(_save);
        if (Path.Exists(path))
        {
            throw new InputException($"--save: {path} exists already, and is left as it is. Name another file.");
        }

        ProbeResult found = Probe(parsed, port);
        if (parsed.GetValue(_json))
        {
            IEnumerable<string> profiles = found.Profiles.Select(profile => profile.Name);
            JsonPrinter.Print(new { Port = port.Text, found.Heard, found.Serial?.Baud, found.Serial?.Format, profiles });
        }
        else
        {
            Show(port, found);
        }

        if (path is not null)
        {
            Save(found, path);
        }
        else if (found.Profiles.Count > 0)
        {
            Console.Error.WriteLine("To save a profile of your own for it, add --save FILE.yaml.");
        }

        return ExitCode.Done;
    }

    private ProbeResult Probe(ParseResult parsed, PortAddress port)
    {
        if (port.Kind is PortKind.Iio or PortKind.Hwmon or PortKind.Replay)
        {
            throw new InputException($"probe: {port} needs no probing. Use: instrument measure --port {port}");
        }

        using Logger log = new LoggerConfiguration().WriteTo.Sink(new StandardError()).CreateLogger();
        Prober prober = new(port, DeviceOptions.CheckBaud(parsed.GetValue(_baud)), parsed.GetValue(_trace) ? log : null);
        return prober.Run(Console.Error.WriteLine, CancellationToken.None) ?? throw Silence(port);
    }

    private sealed class StandardError : ILogEventSink
    {
        public void Emit(LogEvent logEvent) =>
            Console.Error.WriteLine(logEvent.RenderMessage(System.Globalization.CultureInfo.InvariantCulture));
    }
}
