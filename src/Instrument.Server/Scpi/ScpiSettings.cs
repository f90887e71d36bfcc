using System.Net;
using Instrument.Core.Yaml;
using Instrument.Server.Network;

namespace Instrument.Server.Scpi;

/// <summary>The stand file's <c>scpi</c> section. SCPI clients send no token, so their address is all that admits them.</summary>
internal sealed record ScpiSettings(IPEndPoint Listen, IReadOnlyList<IPNetwork> Allow)
{
    public static readonly string[] Keys = ["listen", "allow"];

    public static ScpiSettings Read(YamlValue section)
    {
        YamlValue listen = section.AllowKeys(Keys).Required("listen");
        ScpiSettings settings = new(ListenAddress.Parse(listen.Text(), listen.Place), [.. section["allow"]?.Items().Select(Network) ?? []]);
        return settings.Allow.Count > 0 || ListenAddress.IsLoopback(settings.Listen.Address)
            ? settings
            : throw listen.Error(
                $"{settings.Listen} can be reached from other machines. List those that may connect, as 'allow: [192.168.1.20, "
                + "10.0.5.0/24]'.");
    }

    public bool IsSameAs(ScpiSettings? other) => Listen.Equals(other?.Listen) && Allow.SequenceEqual(other.Allow);

    public bool Admits(IPAddress client) =>
        ListenAddress.IsLoopback(client) || Allow.Any(network => network.Contains(ListenAddress.Plain(client)));

    private static IPNetwork Network(YamlValue value)
    {
        string text = value.Text();
        string withLength =
            text.Contains('/', StringComparison.Ordinal) ? text : text + (text.Contains(':', StringComparison.Ordinal) ? "/128" : "/32");
        return ListenAddress.IsAddress(text.Split('/')[0]) && IPNetwork.TryParse(withLength, out IPNetwork network)
            ? network
            : throw value.Error($"'{text}' is neither an IP address nor a network such as 10.0.5.0/24.");
    }
}
