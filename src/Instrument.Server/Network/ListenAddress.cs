using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Instrument.Core;

namespace Instrument.Server.Network;

/// <summary>An address to listen on, written HOST:PORT. Port 0 takes any free one.</summary>
public static class ListenAddress
{
    public static IPEndPoint Parse(string text, string place)
    {
        int colon = text.LastIndexOf(':');
        string host = colon < 0 || text[..colon].Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" : text[..colon];
        return IsAddress(host) && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            ? new IPEndPoint(IPAddress.Parse(host), port)
            : throw new InputException(
                $"{place}: '{text}' is not an address to listen on. Write HOST:PORT with one of this machine's IP addresses, "
                + "as 127.0.0.1:5180 or [::1]:5180.");
    }

    /// <summary>The framework also takes '1' or '10.5' for addresses, which no user means.</summary>
    public static bool IsAddress(string text) =>
        IPAddress.TryParse(text, out IPAddress? address)
            && (address.AddressFamily == AddressFamily.InterNetworkV6 || address.ToString() == text);

    public static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    public static bool IsLoopback(IPAddress address) => IPAddress.IsLoopback(Plain(address));
}
