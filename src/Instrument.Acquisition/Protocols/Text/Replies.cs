using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Transports;

namespace Instrument.Acquisition.Protocols.Text;

/// <summary>Replies of a device that may be sending other lines too.</summary>
internal static class Replies
{
    /// <summary>The first line that fits, or null after the device's timeout. The other lines are thrown away.</summary>
    public static byte[]? Await(DeviceContext context, Link link, Func<string, bool> fits)
    {
        LineSplitter lines = new();
        byte[] buffer = new byte[256];
        for (double deadline = context.Clock.Now + context.Device.Timeout; context.Clock.Now < deadline;)
        {
            lines.Append(buffer.AsSpan(0, link.Read(buffer, deadline)));
            while (lines.TryTake(out ReadOnlySpan<byte> line))
            {
                if (fits(LineParser.Decode(line)))
                {
                    return line.ToArray();
                }
            }
        }

        return null;
    }
}
