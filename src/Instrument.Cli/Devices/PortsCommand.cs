using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Cli.Results;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument ports</c>: what is plugged in, without sending anything.</summary>
internal sealed class PortsCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public PortsCommand()
        : base("ports",
            "List serial and USB instrument ports, with their USB identities and likely profiles. Sends nothing.\nExample: "
                + "instrument ports")
    {
        Options.Add(_json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var ports = new PortFinder().List()
            .Select(port => new { port.Path, Usb = port.Usb?.PortName, port.Usb?.Product, Profiles = ProfileCatalog.LikelyFor(port) })
            .ToList();
        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { ports });
        }
        else if (ports.Count == 0)
        {
            Console.WriteLine("No serial or USB instrument ports are present. Check the cable; a LAN instrument is named tcp://host:port.");
        }
        else
        {
            Listing.Print(Console.Out,
                [["PORT", "AFTER A REPLUG", "DEVICE", "LIKELY PROFILES"],
                    .. ports.Select(port => new[] { port.Path, port.Usb ?? "", port.Product ?? "", string.Join(", ", port.Profiles) })]);
            Console.Error.WriteLine("'instrument probe PORT' asks the instrument itself.");
        }

        return ExitCode.Done;
    }
}
