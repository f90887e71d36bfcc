using System.CommandLine;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Cli.Results;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument ports</c>: what is plugged in. It sends nothing unless it is asked to search the network.</summary>
internal sealed class PortsCommand : Command
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(2);

    private readonly Option<bool> _lan = new("--lan") { Description = "Also search the network, by mDNS and a VXI-11 broadcast." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public PortsCommand()
        : base("ports",
            "List instrument ports, with their identities and likely profiles. Sends nothing without --lan.\nExample: instrument ports")
    {
        this.AddOptions(_lan, _json);
        SetAction(Run);
    }

    private static IEnumerable<Row> Local() =>
    [
        .. new PortFinder().List()
            .Select(port => new Row(port.Path, port.Usb?.PortName, port.Usb?.Product, ProfileCatalog.LikelyFor(port))),
        .. BoardFinder.List().Select(device => new Row(device.Port, null, device.Name, [device.Profile])),
    ];

    private static IEnumerable<Row> OnNetwork() =>
        from instrument in LanFinder.Find(SearchTime, CancellationToken.None)
        from port in instrument.Ports
        select new Row(port, null, instrument.Identity, instrument.Profiles);

    private int Run(ParseResult parsed)
    {
        bool searches = parsed.GetValue(_lan);
        Row[] ports = [.. Local(), .. searches ? OnNetwork() : []];
        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { ports });
        }
        else if (ports.Length == 0)
        {
            Console.WriteLine("No serial or USB instrument ports are present. Check the cable. " + (searches
                ? "Nothing on the network answered either; an instrument behind a router is named TCPIP::host::INSTR or tcp://host:5025."
                : "'instrument ports --lan' searches the network."));
        }
        else
        {
            IEnumerable<string[]> rows = ports.Select(
                port => new[] { port.Path, port.Usb ?? "", port.Product ?? "", string.Join(", ", port.Profiles) });
            Listing.Print(Console.Out, [["PORT", "AFTER A REPLUG", "DEVICE", "LIKELY PROFILES"], .. rows]);
            Console.Error.WriteLine("'instrument probe PORT' asks the instrument itself.");
        }

        return ExitCode.Done;
    }

    private sealed record Row(string Path, string? Usb, string? Product, IReadOnlyList<string> Profiles);
}
