using System.Buffers.Binary;
using System.Text;

namespace Instrument.Acquisition.Discovery;

/// <summary>One service that a host announces.</summary>
/// <param name="Name">The instance, such as <c>Meter._hislip._tcp.local</c>.</param>
/// <param name="Port">Null if the reply has no SRV record for it.</param>
/// <param name="Details">Its TXT record.</param>
internal sealed record AnnouncedService(string Name, int? Port, IReadOnlyDictionary<string, string> Details);

/// <summary>The little of DNS (RFC 1035) that browsing for services needs.</summary>
internal static class DnsReply
{
    private const int HeaderLength = 12;
    private const int Pointer = 12, Text = 16, Service = 33;
    private const int MaxLabels = 128;

    /// <summary>Asks for the instances of these service types.</summary>
    public static byte[] Question(IReadOnlyCollection<string> types) =>
    [
        0, 0, 0, 0, 0, (byte)types.Count, 0, 0, 0, 0, 0, 0,
        .. types.SelectMany(type => type.Split('.').SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length))
            .Concat<byte>([0, 0, Pointer, 0, 1])),
    ];

    /// <summary>The services in a reply, up to the first damaged record.</summary>
    public static IReadOnlyList<AnnouncedService> Services(ReadOnlySpan<byte> reply)
    {
        Dictionary<string, AnnouncedService> found = new(StringComparer.OrdinalIgnoreCase);
        int at = HeaderLength;
        for (int questions = reply.Length < HeaderLength
            ? 0
            : Word(reply, 4); questions > 0 && Name(reply, ref at) is not null; questions--)
        {
            at += 4;
        }

        while (Name(reply, ref at) is { } owner && at + 10 <= reply.Length && at + 10 + Word(reply, at + 8) <= reply.Length)
        {
            int type = Word(reply, at);
            int start = at + 10;
            ReadOnlySpan<byte> data = reply.Slice(start, Word(reply, at + 8));
            at = start + data.Length;
            if ((type == Pointer ? Name(reply, ref start) : owner) is not { } name || type is not (Pointer or Text or Service))
            {
                continue;
            }

            AnnouncedService service = found.GetValueOrDefault(name) ?? new(name, null, new Dictionary<string, string>());
            found[name] = type switch
            {
                Service when data.Length >= 6 => service with { Port = Word(data, 4) },
                Text => service with { Details = Details(data) },
                _ => service,
            };
        }

        return [.. found.Values];
    }

    private static int Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    private static string Printable(ReadOnlySpan<byte> text) =>
        string.Concat(Encoding.UTF8.GetString(text).Where(letter => !char.IsControl(letter)));

    // Pointers may form a loop, so the steps are counted.
    private static string? Name(ReadOnlySpan<byte> reply, ref int at)
    {
        List<string> labels = [];
        int? end = null;
        for (int next = at, steps = 0; next < reply.Length && steps < MaxLabels; steps++)
        {
            int length = reply[next];
            if (length == 0)
            {
                at = end ?? next + 1;
                return string.Join('.', labels);
            }

            if (next + (length >= 0xC0 ? 1 : length) >= reply.Length)
            {
                break;
            }

            if (length >= 0xC0)
            {
                end ??= next + 2;
                next = Word(reply, next) & 0x3FFF;
                continue;
            }

            labels.Add(Printable(reply.Slice(next + 1, length)));
            next += 1 + length;
        }

        return null;
    }

    private static Dictionary<string, string> Details(ReadOnlySpan<byte> data)
    {
        Dictionary<string, string> details = new(StringComparer.OrdinalIgnoreCase);
        for (; !data.IsEmpty && data[0] < data.Length; data = data[(1 + data[0])..])
        {
            if (Printable(data.Slice(1, data[0])).Split('=', 2) is [string key, string value])
            {
                details[key] = value;
            }
        }

        return details;
    }
}
