using System.Text;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>What a profile says about commanding its instrument: SCPI, or an older language that works the same way.</summary>
internal sealed class Dialect(YamlValue profile)
{
    public static readonly IReadOnlyCollection<string> Keys =
        ["ending", "clear", "prompts", "identify", "identity", "remote", "local", "require", "errors", "start", "stop"];

    public string Ending { get; } = profile["ending"]?.Text() ?? "\n";

    /// <summary>On a serial line, Ctrl+C makes the instrument drop what it is doing.</summary>
    public bool Clears { get; } = profile["clear"]?.Boolean() ?? false;

    /// <summary>On a serial line one of these follows every command: the first on success, the others on failure.</summary>
    public byte[][] Prompts { get; } = [.. profile["prompts"].Commands().Select(Encoding.Latin1.GetBytes)];

    /// <summary>Empty for an instrument that cannot name itself.</summary>
    public string Identify { get; } = profile["identify"]?.Text() ?? "*IDN?";

    public Regex? Identity { get; } = profile["identity"]?.Pattern();

    public string[] Remote { get; } = profile["remote"].Commands();

    public string[] Local { get; } = profile["local"].Commands();

    public IReadOnlyList<Requirement> Requirements { get; } = [.. profile["require"].OneOrMany().Select(entry => new Requirement(
        entry.AllowKeys("query", "reply", "advice").Required("query").Text(), entry.Required("reply").Pattern(), entry["advice"]?.Text()
            ?? ""))];

    /// <summary>The query that takes one entry from the error queue.</summary>
    public string? Errors { get; } = profile["errors"]?.Text();

    public string[] Start { get; } = profile["start"].Commands();

    public string[] Stop { get; } = profile["stop"].Commands();

    // An instrument without a name of its own is found by its GPIB adapter.
    public byte[]? ProbeQuery =>
        Identify.Length > 0 ? Encoding.Latin1.GetBytes(Identify + "\r\n") : profile["address"] is null ? null : "++ver\n"u8.ToArray();

    public bool Recognises(ReadOnlySpan<byte> heard) =>
        Identify.Length > 0 ? Identity?.IsMatch(Encoding.Latin1.GetString(heard)) == true : heard.IndexOf("GPIB"u8) >= 0;

    /// <summary>Something that must be true of the instrument, and that only its user can change.</summary>
    internal sealed record Requirement(string Query, Regex Reply, string Advice);
}
