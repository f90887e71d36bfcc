using System.Text;
using System.Text.RegularExpressions;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>What a profile says about commanding its instrument: SCPI, or an older language that works the same way.</summary>
internal sealed class Dialect(YamlValue profile)
{
    public static readonly IReadOnlyCollection<string> Keys =
        ["ending", "pause", "ignore", "releasePort", "clear", "prompts", "identify", "identity", "remote", "local", "require", "errors",
            "start", "stop"];

    public string Ending { get; } = profile["ending"]?.Text() ?? "\n";

    /// <summary>Seconds that the instrument needs after a command before it takes the next.</summary>
    public double Pause { get; } = profile["pause"].OptionalSeconds() ?? 0;

    /// <summary>The instrument is first told to drop what it is doing: by Ctrl+C on a serial line, else by a device clear.</summary>
    public bool Clears { get; } = profile["clear"]?.Boolean() ?? false;

    /// <summary>On a serial line one of these follows every command: the first on success, the others on failure.</summary>
    public byte[][] Prompts { get; } = [.. profile["prompts"].Commands().Select(Encoding.Latin1.GetBytes)];

    /// <summary>Empty for an instrument that cannot name itself.</summary>
    public string Identify { get; } = profile["identify"]?.Text() ?? "*IDN?";

    /// <summary>Lines that are no reply, such as an acknowledgement.</summary>
    public Regex? Ignored { get; } = profile["ignore"]?.Pattern();

    /// <summary>A TCP port on which a connection makes the instrument drop a dead one.</summary>
    public int? ReleasePort { get; } = profile["releasePort"]?.Integer(1, ushort.MaxValue);

    public Regex? Identity { get; } = profile["identity"]?.Pattern();

    public string[] Remote { get; } = profile["remote"].Commands();

    public string[] Local { get; } = profile["local"].Commands();

    public IReadOnlyList<Requirement> Requirements { get; } = ReadRequirements(profile["require"]);

    /// <summary>The query that takes one entry from the error queue.</summary>
    public string? Errors { get; } = profile["errors"]?.Text();

    public string[] Start { get; } = profile["start"].Commands();

    public string[] Stop { get; } = profile["stop"].Commands();

    // An instrument without a name of its own is found by its GPIB adapter.
    public byte[]? ProbeQuery => (Identify, profile["address"]) switch
    {
        ("", null) => null,
        ("", _) => "++ver\n"u8.ToArray(),
        _ => Encoding.Latin1.GetBytes(Identify + (Ending.Length > 0 ? "\r\n" : "")),
    };

    public static Requirement[] ReadRequirements(YamlValue? list) =>
    [
        .. from entry in list.OneOrMany()
           let query = entry.AllowKeys("query", "reply", "advice").Required("query").Text()
           select new Requirement(query, entry.Required("reply").Pattern(), entry["advice"]?.Text() ?? ""),
    ];

    public bool Recognises(ReadOnlySpan<byte> heard) =>
        Identify.Length > 0 ? Identity?.IsMatch(Encoding.Latin1.GetString(heard)) == true : heard.IndexOf("GPIB"u8) >= 0;

    /// <summary>Something that must be true of the instrument, and that only its user can change.</summary>
    internal sealed record Requirement(string Query, Regex Reply, string Advice);
}
