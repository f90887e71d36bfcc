using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Discovery;

/// <summary>An instrument on the network.</summary>
/// <param name="Host">Its address.</param>
/// <param name="Ports">The ways to reach it, as port names, the best first.</param>
/// <param name="Identity">Maker, model, serial number and firmware, if it says.</param>
/// <param name="Profiles">The shipped profiles that fit that identity.</param>
public sealed record LanInstrument(string Host, IReadOnlyList<string> Ports, string? Identity, IReadOnlyList<string> Profiles);

/// <summary>
/// Finds instruments by mDNS and by VXI-11's broadcast. It sends on every IPv4 interface, so it runs only when the user asks.
/// </summary>
public static class LanFinder
{
    private const uint CallId = 1000;
    private const int MaxHosts = 256;
    private const int Rounds = 2;

    private static readonly IPEndPoint Mdns = new(IPAddress.Parse("224.0.0.251"), 5353);
    private static readonly string[] Types = ["_hislip._tcp.local", "_vxi-11._tcp.local", "_scpi-raw._tcp.local", "_lxi._tcp.local"];
    private static readonly string[] IdentityKeys = ["Manufacturer", "Model", "SerialNumber", "FirmwareVersion"];

    public static IReadOnlyList<LanInstrument> Find(TimeSpan wait, CancellationToken stop)
    {
        Dictionary<string, Host> hosts = [];
        List<(Socket Socket, IPAddress Broadcast)> networks = [.. Networks()];
        for (int round = 0; round < Rounds && networks.Count > 0; round++)
        {
            foreach ((Socket socket, IPAddress broadcast) in networks)
            {
                TrySend(socket, DnsReply.Question(Types), Mdns);
                TrySend(socket, Rpc.FindVxi11(CallId), new IPEndPoint(broadcast, Rpc.PortmapperPort));
            }

            Collect([.. networks.Select(network => network.Socket)], wait / Rounds, hosts, stop);
        }

        networks.ForEach(network => network.Socket.Dispose());
        Task<LanInstrument>[] described =
        [
            .. hosts.Where(host => host.Value.Ports.Count > 0 || host.Value.IsLxi).OrderBy(host => host.Key, StringComparer.Ordinal)
                .Select(host => Task.Run(() => Describe(host.Key, host.Value, stop), stop)),
        ];
        return Task.WhenAll(described).GetAwaiter().GetResult();
    }

    private static IEnumerable<(Socket, IPAddress)> Networks()
    {
        IEnumerable<UnicastIPAddressInformation> addresses = NetworkInterface.GetAllNetworkInterfaces()
            .Where(network => network.OperationalStatus != OperationalStatus.Down)
            .SelectMany(network => network.GetIPProperties().UnicastAddresses)
            .Where(own => own.Address.AddressFamily == AddressFamily.InterNetwork);
        foreach (UnicastIPAddressInformation own in addresses)
        {
            if (TryBind(own.Address) is { } socket)
            {
                byte[] broadcast =
                    [.. own.Address.GetAddressBytes().Zip(own.IPv4Mask.GetAddressBytes(), (part, mask) => (byte)(part | ~mask))];
                yield return (socket, new IPAddress(broadcast));
            }
        }
    }

    // A question from any port but 5353 is answered to its sender, so no group need be joined.
    private static Socket? TryBind(IPAddress own)
    {
        Socket socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { EnableBroadcast = true };
        try
        {
            socket.Bind(new IPEndPoint(own, 0));
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, own.GetAddressBytes());
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    private static void TrySend(Socket socket, byte[] question, IPEndPoint to)
    {
        try
        {
            socket.SendTo(question, to);
        }
        catch (SocketException)
        {
            // Not every interface has multicast and broadcast.
        }
    }

    private static void Collect(Socket[] sockets, TimeSpan wait, Dictionary<string, Host> hosts, CancellationToken stop)
    {
        byte[] buffer = new byte[ushort.MaxValue];
        for (long end = Environment.TickCount64 + (long)wait.TotalMilliseconds; Environment.TickCount64 < end
            && !stop.IsCancellationRequested;)
        {
            List<Socket> ready = [.. sockets];
            Socket.Select(ready, null, null, TimeSpan.FromMilliseconds(50));
            foreach (Socket socket in ready)
            {
                if (TryReceive(socket, buffer) is var (count, sender) && (hosts.Count < MaxHosts || hosts.ContainsKey($"{sender.Address}")))
                {
                    hosts.TryAdd($"{sender.Address}", new Host($"{sender.Address}"));
                    hosts[$"{sender.Address}"].Take(buffer.AsSpan(0, count), isMdns: sender.Port == Mdns.Port);
                }
            }
        }
    }

    private static (int Count, IPEndPoint Sender)? TryReceive(Socket socket, byte[] buffer)
    {
        try
        {
            EndPoint sender = new IPEndPoint(IPAddress.Any, 0);
            return (socket.ReceiveFrom(buffer, ref sender), (IPEndPoint)sender);
        }
        catch (SocketException)
        {
            // Windows reports here that a question was refused.
            return null;
        }
    }

    private static LanInstrument Describe(string address, Host host, CancellationToken stop)
    {
        // Every LXI instrument must answer VXI-11's identity query.
        string[] ports = host.Ports.Count > 0 ? [.. host.Ports.Values] : [$"TCPIP::{address}::INSTR"];
        string? identity = host.Identity ?? AskIdentity(ports[0], stop);
        return new LanInstrument(
            address, ports, identity, identity is null ? [] : [.. Prober.ProfilesFor(identity).Select(profile => profile.Name)]);
    }

    private static string? AskIdentity(string port, CancellationToken stop)
    {
        try
        {
            Bus bus = new Buses(new PortFinder()).Join(new PortRequest(PortAddress.Parse(port, "ports"), new SerialSettings()), stop);
            using IBytePort link = Link.Over(bus, new Core.Time.StandClock(TimeProvider.System), stop);
            byte[] reply = new byte[256];
            link.Write("*IDN?\n"u8);
            return link.Read(reply, 1) is > 0 and int count ? ByteText.Show(reply.AsSpan(0, count).TrimEnd("\r\n"u8)) : null;
        }
        catch (DeviceException)
        {
            return null;
        }
    }

    private sealed class Host(string address)
    {
        /// <summary>By the place of their service type in <see cref="Types"/>.</summary>
        public SortedDictionary<int, string> Ports { get; } = [];

        public bool IsLxi { get; private set; }

        public string? Identity { get; private set; }

        public void Take(ReadOnlySpan<byte> reply, bool isMdns)
        {
            if (isMdns)
            {
                DnsReply.Services(reply).ToList().ForEach(Take);
            }
            else if (Rpc.Word(reply, 0) == CallId && Rpc.ResultsAt(reply) is { } start && Rpc.Word(reply[start..], 0) > 0)
            {
                Ports[1] = $"TCPIP::{address}::INSTR";
            }
        }

        private void Take(AnnouncedService service)
        {
            int type = Array.FindIndex(Types, each => service.Name.EndsWith($".{each}", StringComparison.OrdinalIgnoreCase));
            string? port = (type, service.Port) switch
            {
                (0, null or 0 or 4880) => $"TCPIP::{address}::hislip0::INSTR",
                (0, int number) => $"TCPIP::{address}::hislip0,{number}::INSTR",
                (1, _) => $"TCPIP::{address}::INSTR",
                (2, var number) => $"tcp://{address}:{(number > 0 ? number : 5025)}",
                _ => null,
            };
            if (port is not null)
            {
                Ports[type] = port;
            }

            IsLxi |= type >= 0;
            if (type >= 0 && service.Details.ContainsKey("Model"))
            {
                Identity = string.Join(',', IdentityKeys.Select(key => service.Details.GetValueOrDefault(key, "")));
            }
        }
    }
}
