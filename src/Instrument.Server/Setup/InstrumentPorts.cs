using System.Text.RegularExpressions;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Core;

namespace Instrument.Server.Setup;

/// <param name="Port">The name to write in the stand file: where there is one, that which outlasts a replug.</param>
/// <param name="Path">Where it is now.</param>
/// <param name="Product">What it calls itself.</param>
/// <param name="Profiles">Those that are likely.</param>
internal sealed record OfferedPort(string Port, string Path, string? Product, IReadOnlyList<string> Profiles);

/// <summary>The ports that a request may have opened. The stand file itself can name any.</summary>
internal static partial class InstrumentPorts
{
    // The portmapper, Modbus, Prologix, Fluke, serial device servers, HiSLIP, SCPI and Rigol.
    private static readonly int[] NetworkPorts = [111, 502, 1234, 3490, 4001, 4002, 4003, 4004, 10001, 4880, 5024, 5025, 5555];

    public static IReadOnlyList<OfferedPort> List() =>
    [
        .. new PortFinder().List().Select(port => new OfferedPort(
            port.Usb?.Serial is null ? port.Path : port.Usb.PortName, port.Path, port.Usb?.Product, ProfileCatalog.LikelyFor(port))),
        .. BoardFinder.List().Select(board => new OfferedPort(board.Port, board.Port, board.Name, [board.Profile])),
    ];

    /// <summary>Whether two names lead to one port.</summary>
    public static bool AreSame(string one, string other) =>
        one == other || List().Any(port => Names(port, one) && Names(port, other));

    public static PortAddress Check(string? text)
    {
        PortAddress port = PortAddress.Parse(text ?? "", "port");
        bool isAllowed = port.Kind switch
        {
            PortKind.Tcp => NetworkPorts.Contains(port.Number),
            PortKind.Vxi11 or PortKind.HiSlip => port.Number == 0 || NetworkPorts.Contains(port.Number),
            _ => List().Any(offered => Names(offered, port.Text)) || (port.Kind == PortKind.Serial && IsVirtual(port.Text)),
        };
        return isAllowed ? port : throw new InputException(
            $"'{port}' is not an instrument port that the page may open. Choose one from the list, or give a network instrument as "
            + "tcp://host:5025 or TCPIP::host::INSTR. Any other port can be written in the stand file.");
    }

    private static bool Names(OfferedPort port, string text) => text == port.Port || text == port.Path;

    /// <summary>
    /// A link that someone made to a pseudo-terminal, as the simulator does. The system's own lead to people's terminals.
    /// </summary>
    private static bool IsVirtual(string path) =>
        OperatingSystem.IsLinux() && Path.IsPathRooted(path) && Path.GetFullPath(path) == path
        && !path.StartsWith("/proc/", StringComparison.Ordinal) && !path.StartsWith("/dev/", StringComparison.Ordinal)
        && File.Exists(path) && new FileInfo(path).LinkTarget is { } target && PseudoTerminal().IsMatch(target)
        && !Path.GetFileName(path).All(char.IsAsciiDigit);

    [GeneratedRegex(@"\A/dev/pts/\d+\z")]
    private static partial Regex PseudoTerminal();
}
