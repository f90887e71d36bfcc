using System.CommandLine;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Cli.Results;
using Instrument.Core;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument probe</c>: asks whatever is on one port to identify itself.</summary>
internal sealed class ProbeCommand : Command
{
    private readonly Argument<string> _port = new(
        "PORT")
    { Description = "/dev/ttyUSB0, COM3, tcp://host:5025, /dev/usbtmc0 or usb:VID:PID[:SERIAL]." };
    private readonly Option<int?> _baud = new("--baud") { Description = "Try only this baud rate.", HelpName = "RATE" };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show the bytes both ways on standard error." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public ProbeCommand()
        : base("probe",
            "Identify the instrument on a port: listen, then send queries such as *IDN?.\nExample: instrument probe /dev/ttyUSB0")
    {
        Arguments.Add(_port);
        this.AddOptions(_baud, _trace, _json);
        SetAction(Run);
    }

    private static void Show(string port, ProbeResult finding)
    {
        Console.WriteLine($"{port} says: {finding.Heard}");
        foreach (Profile profile in finding.Profiles)
        {
            string baud = finding.Serial is { } line && line.Baud != profile.Serial.Baud ? $" --baud {line.Baud}" : "";
            Console.WriteLine($"{profile.Title}:\n  instrument measure --profile {profile.Name} --port {port}{baud} --count 100");
        }

        if (finding.Profiles.Count == 0)
        {
            Console.WriteLine(
                "No shipped profile fits. Check the baud rate, or write a profile: "
                    + "'instrument profiles keysight-34401a --yaml' prints one to start from.");
        }
    }

    private int Run(ParseResult parsed)
    {
        string port = parsed.GetRequiredValue(_port);
        PortAddress address = PortAddress.Parse(port, "probe");
        int? baud = parsed.GetValue(_baud) is null or (>= 50 and <= SerialSettings.MaxBaud)
            ? parsed.GetValue(_baud)
            : throw new InputException("--baud: give a baud rate, such as 9600 or 115200.");
        using Logger log = new LoggerConfiguration().WriteTo.Sink(new StandardError()).CreateLogger();
        ProbeResult finding = new Prober(address, baud, parsed.GetValue(_trace) ? log : null)
            .Run(Console.Error.WriteLine, CancellationToken.None)
            ?? throw new EquipmentException(
                $"Nothing on {port} talks or answers. Check the power and the cable (many meters need a null-modem one), or give --baud.");
        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(
                new
                {
                    port,
                    finding.Heard,
                    finding.Serial?.Baud,
                    finding.Serial?.Format,
                    Profiles = finding.Profiles.Select(profile => profile.Name)
                });
        }
        else
        {
            Show(port, finding);
        }

        return ExitCode.Done;
    }

    private sealed class StandardError : ILogEventSink
    {
        public void Emit(LogEvent logEvent) =>
            Console.Error.WriteLine(logEvent.RenderMessage(System.Globalization.CultureInfo.InvariantCulture));
    }
}
