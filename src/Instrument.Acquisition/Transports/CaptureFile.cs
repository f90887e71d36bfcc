using System.Text;
using System.Text.RegularExpressions;
using Instrument.Core;

namespace Instrument.Acquisition.Transports;

/// <summary>A captured conversation: lines of seconds, a direction, and escaped bytes. The direction + opens a connection.</summary>
internal sealed partial class CaptureFile(string profile, PortKind kind, Queue<CaptureEntry[]> connections)
{
    public const string Signature = "instrument capture 1";
    public const int MaxBytes = 64 << 20;

    public string Profile => profile;

    /// <summary>The kind of port that was captured.</summary>
    public PortKind Kind => kind;

    /// <summary>Those not yet played. Each begins with its opening.</summary>
    public Queue<CaptureEntry[]> Connections => connections;

    /// <summary>A port's kind, or for a replay that of the port that was captured.</summary>
    public static PortKind KindBehind(PortAddress port) => port.Kind == PortKind.Replay ? Load(port.Location).Kind : port.Kind;

    public static CaptureFile Load(string path)
    {
        string[] lines = ReadLines(path);
        if (lines is not [Signature, string named, string link, ..] || !named.StartsWith("profile ", StringComparison.Ordinal)
            || !Enum.TryParse(link.Replace("link ", "", StringComparison.Ordinal), ignoreCase: true, out PortKind kind))
        {
            throw new InputException($"{path}: not a capture. 'instrument measure --capture FILE' writes one.");
        }

        List<List<CaptureEntry>> connections = [];
        foreach ((int index, string line) in lines.Index().Skip(3).Where(line => line.Item is not ("" or ['#', ..])))
        {
            CaptureEntry entry = Parse(line) is { } parsed && (parsed.Direction == '+' || connections.Count > 0)
                ? parsed
                : throw new InputException($"{path}:{index + 1}: expected seconds, then +, > or <, then the bytes.");
            if (entry.Direction == '+')
            {
                connections.Add([]);
            }

            connections[^1].Add(entry);
        }

        return new CaptureFile(named["profile ".Length..], kind, new(connections.Select(entries => entries.ToArray())));
    }

    private static string[] ReadLines(string path)
    {
        try
        {
            return new FileInfo(path).Length is > 0 and <= 2 * MaxBytes ? [.. File.ReadLines(path).Select(line => line.TrimEnd())] : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the capture cannot be read. {error.Message}", error);
        }
    }

    private static CaptureEntry? Parse(string line)
    {
        if (line.Split(' ', 3) is not [string time, [('+' or '<' or '>') and char direction], string text]
            || !Number.TryParse(time, out double seconds))
        {
            return null;
        }

        string bytes = Escape().Replace(text, escape => escape.Value switch
        {
            @"\r" => "\r",
            @"\n" => "\n",
            _ => $"{(char)Convert.ToByte(escape.Value[2..], 16)}",
        });
        return new CaptureEntry(seconds, direction, Encoding.Latin1.GetBytes(bytes));
    }

    [GeneratedRegex(@"\\(r|n|x[0-9A-Fa-f]{2})")]
    private static partial Regex Escape();
}

internal sealed record CaptureEntry(double Time, char Direction, byte[] Bytes);
