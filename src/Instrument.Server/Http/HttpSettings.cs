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
    public const string ReadOnlyTokenVariable = "INSTRUMENT_READ_ONLY_TOKEN";
    public const int MinTokenLength = 16;

    public static readonly string[] Keys = ["listen", "hosts", "tokenFile", "certificate", "key", "readOnlyTokenFile", "edit", "calibrate"];

    /// <summary>Whether to take any free port if this one is in use.</summary>
    public bool FallsBackToFreePort { get; init; }

    /// <summary>Holds a second token, with which nothing can be changed; without it, the environment may.</summary>
    public string? ReadOnlyTokenFile { get; init; }

    /// <summary>What the stand file says about editing it in the dashboard.</summary>
    public bool? Edit { get; init; }

    /// <summary>Other host names mean a proxy, through which other machines come to loopback.</summary>
    public bool AllowsEditing => Edit ?? (ListenAddress.IsLoopback(Listen.Address) && Hosts.Count == 0);

    /// <summary>Whether the dashboard may start a calibration, and with it a source.</summary>
    public bool AllowsCalibrating { get; init; }

    public static HttpSettings Read(YamlValue? section) => new(
        section?.AllowKeys(Keys)["listen"] is { } listen ? ListenAddress.Parse(listen.Text(), listen.Place) : new IPEndPoint(IPAddress.Loopback, 5180),
        [.. section?["hosts"]?.Items().Select(host => host.Text()) ?? []],
        section?["tokenFile"]?.FullPath(),
        (section?["key"] is null ? section?["certificate"] : section.Required("certificate"))?.FullPath(),
        section?["key"]?.FullPath())
    {
        ReadOnlyTokenFile = section?["readOnlyTokenFile"]?.FullPath(),
        Edit = section?["edit"]?.Boolean(),
        AllowsCalibrating = section?["calibrate"]?.Boolean() ?? false,
    };

    public string? ReadOnlyToken() => Secret.Read(ReadOnlyTokenFile, ReadOnlyTokenVariable) switch
    {
        null => null,
        var token when token.Length >= MinTokenLength && Token() is { } full && full != token => token,
        _ => throw new InputException($"{ReadOnlyTokenFile ?? ReadOnlyTokenVariable}: a read-only token needs {MinTokenLength} characters "
            + $"or more, and a different full token in {TokenVariable} or 'tokenFile'."),
    };

    public bool IsSameAs(HttpSettings other) => this with { Hosts = other.Hosts } == other && Hosts.SequenceEqual(other.Hosts);

    /// <summary>The token that every client must send; null only on loopback.</summary>
    public string? Token() => Secret.Read(TokenFile, TokenVariable) switch
    {
        null when !ListenAddress.IsLoopback(Listen.Address) => throw new InputException(
            $"{Listen} can be reached from other machines, so it needs a token. "
            + $"Set {TokenVariable}, or 'tokenFile' under 'http' in the stand file, to a secret of {MinTokenLength} characters or more."),
        { Length: < MinTokenLength } => throw new InputException(
            $"{TokenFile ?? TokenVariable}: the token is too short. Give it {MinTokenLength} characters or more."),
        var token => token,
    };
}
