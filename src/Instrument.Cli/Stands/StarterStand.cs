using System.Text;
using System.Text.Json;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;

namespace Instrument.Cli.Stands;

/// <summary>A commented stand file for the ports that are present. It runs as it is.</summary>
internal static class StarterStand
{
    private const string Head = """
        # A stand: the devices to read, and their channels.
        # Check it with 'instrument check', start it with 'instrument run'.

        # name: bench-1
        # deviceUnderTest: 10 V reference, serial 4711
        # recording: { folder: instrument-data, maxSize: 2GB }
        # http: { listen: 127.0.0.1:5180 }

        devices:

        """;

    private const string Simulated = """
          # A simulated channel, so that this file runs at once. Remove it when a real device is in.
          - name: trial
            profile: simulator
            signals: ["mean=10 ar=0.001:0.9"]
            channels:
              - { name: trial, unit: V }

        """;

    public static string For(IReadOnlyList<PortInfo> ports)
    {
        StringBuilder text = new(Head);
        bool hasDevice = false;
        foreach ((int index, PortInfo port) in ports.Index())
        {
            IReadOnlyList<string> likely = ProfileCatalog.LikelyFor(port);
            hasDevice |= IsSafeToTry(port, likely);
            text.Append(Entry(port, likely, $"device{index + 1}")).Append('\n');
        }

        return text.Append(hasDevice ? "" : Simulated).ToString();
    }

    /// <summary>
    /// A wrong profile would send its commands to an unknown instrument. Reading lines sends nothing; an FTDI adapter may lead anywhere.
    /// </summary>
    private static bool IsSafeToTry(PortInfo port, IReadOnlyList<string> likely) =>
        likely is ["arduino-lines", ..] || (likely.Count == 1 && !port.Usb!.Id.StartsWith("0403:", StringComparison.Ordinal));

    private static string Entry(PortInfo port, IReadOnlyList<string> likely, string name)
    {
        string profile = likely.Count > 0 ? likely[0] : "arduino-lines";
        bool isActive = IsSafeToTry(port, likely);
        string advice = likely.Count switch
        {
            _ when isActive => "",
            0 => $" Ask it with 'instrument probe {port.Path}', name its profile, and remove the # signs.",
            _ => $" It may be {string.Join(", ", likely)}. Name its profile, and remove the # signs.",
        };
        string[] lines =
        [
            $"- name: {name}",
            $"  profile: {profile}    # 'instrument profiles {profile}' lists its settings",
            $"  port: {JsonSerializer.Serialize(port.Usb?.Serial is null ? port.Path : port.Usb.PortName)}",
            "  # channels:",
            "  #   - { name: vref, unit: V, window: 4096, limits: { low: 9.99, high: 10.01 } }",
        ];

        // A USB device names itself, and its name must not start a line of its own.
        string found = string.Concat(
            $"{port.Usb?.Product ?? "A port"} at {port.Path}.{advice}".Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c));
        return $"  # {found}\n{string.Concat(lines.Select(line => $"  {(isActive ? "" : "# ")}{line}\n"))}";
    }
}
