using System.Net;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Server.Network;

namespace Instrument.Server.Http;

/// <summary>The stand file's <c>http</c> section.</summary>
/// <param name="Listen">The address.</param>
/// <param name="Hosts">Names, beside the machine's own, under which clients reach the service.</param>
/// <param name="TokenFile">Holds the token; without it, the environment may.</param>
/// <param name="Certificate">A PEM file that turns HTTPS on.</param>
/// <param name="Key">Its private key, if that is in a file of its own.</param>
public sealed record HttpSettings(IPEndPoint Listen, IReadOnlyList<string> Hosts, string? TokenFile = null, string? Certificate = null, string? Key = null)
{
    public const string TokenVariable = "INSTRUMENT_TOKEN";
    public const int MinTokenLength = 16;

    public static readonly string[] Keys = ["listen", "hosts", "tokenFile", "certificate", "key"];

    /// <summary>Whether to take any free port if this one is in use.</summary>
    public bool FallsBackToFreePort { get; init; }

    public static HttpSettings Read(YamlValue? section) => new(
        section?.AllowKeys(Keys)["listen"] is { } listen ? ListenAddress.Parse(listen.Text(), listen.Place) : new IPEndPoint(IPAddress.Loopback, 5180),
        [.. section?["hosts"]?.Items().Select(host => host.Text()) ?? []],
        section?["tokenFile"]?.FullPath(),
        (section?["key"] is null ? section?["certificate"] : section.Required("certificate"))?.FullPath(),
        section?["key"]?.FullPath());

    public bool IsSameAs(HttpSettings other) => this with { Hosts = other.Hosts } == other && Hosts.SequenceEqual(other.Hosts);

    /// <summary>The token that every client must send; null only on loopback.</summary>
    public string? Token() => Secret.Read(TokenFile, TokenVariable) switch
    {
        null when !ListenAddress.IsLoopback(Listen.Address) => throw new InputException(
            $"{Listen} can be reached from other machines, so it needs a token. Set {TokenVariable}, or 'tokenFile' under 'http' in the stand file, to a secret of {MinTokenLength} characters or more."),
        { Length: < MinTokenLength } => throw new InputException($"{TokenFile ?? TokenVariable}: the token is too short. Give it {MinTokenLength} characters or more."),
        var token => token,
    };
}
