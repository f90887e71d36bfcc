using System.Globalization;
using System.Text;
using Instrument.Simulators.Faults;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>An autoranging handheld meter on DC volts. Under the fault 'unit' it shows 4.7 kΩ.</summary>
internal sealed class HandheldMeter(string chip) : SimulatedInstrument
{
    public static readonly IReadOnlyCollection<string> Chips = ["fs9721", "fs9922", "es51978", "ut71", "metex14"];

    private static readonly int[] Segments = [0x7D, 0x05, 0x5B, 0x1F, 0x27, 0x3E, 0x7E, 0x15, 0x7F, 0x3F];

    public override IReadOnlyCollection<FaultKind> Faults =>
        [.. MustBeAsked ? WireFaults : StreamFaults, FaultKind.Overload, FaultKind.Unit];

    public override double Interval => 0.5;

    private bool MustBeAsked => chip == "metex14";

    public override void PowerOn() => IsSampling = !MustBeAsked;

    public override void Receive(ReadOnlySpan<byte> bytes)
    {
        if (MustBeAsked && bytes.Contains((byte)'D'))
        {
            Sample();
        }
    }

    public override void Sample()
    {
        if (Host.Take() is not { } reading)
        {
            return;
        }

        bool isOhms = reading.Fault == FaultKind.Unit;
        double value = isOhms ? 4.7 : reading.Value;
        int decimals = Math.Abs(value) switch { < 3.9995 => 3, < 39.995 => 2, _ => 1 };
        bool isOverload = reading.Fault == FaultKind.Overload || !(Math.Abs(value) < 399.95);
        Shown shown = new(isOverload ? null : (int)Math.Round(Math.Abs(value) * Math.Pow(10, decimals)), decimals, value < 0, isOhms);
        byte[] packet = chip switch
        {
            "fs9721" => Fs9721(shown),
            "fs9922" => Fs9922(shown),
            "es51978" => [.. Es51978(shown), .. Es51978(shown)],
            "ut71" => Ut71(shown),
            _ => Metex(shown),
        };
        Host.Send(packet, readings: 1);
    }

    private static byte[] Fs9721(Shown shown)
    {
        int[] digits = shown.Counts is { } counts ? [.. $"{counts:D4}".Select(digit => Segments[digit - '0'])] : [0, 0x7D, 0x68, 0];
        digits[0] |= shown.IsNegative ? 0x80 : 0;
        digits[4 - shown.Decimals] |= 0x80;
        int[] symbols = shown.IsOhms ? [2, 0, 4, 0, 0] : [0, 0, 0, 4, 0];
        int[] nibbles = [shown.IsOhms ? 3 : 7, .. digits.SelectMany(digit => new[] { digit >> 4, digit & 15 }), .. symbols];
        return [.. nibbles.Select((nibble, index) => (byte)(((index + 1) * 16) + nibble))];
    }

    private static byte[] Fs9922(Shown shown)
    {
        string digits = shown.Counts is { } counts ? $"{counts:D4}" : "?0:?";
        byte[] symbols = shown.IsOhms ? [0x21, 0, 0x20, 0x20] : [0x31, 0, 0, 0x80];
        return [.. Encoding.ASCII.GetBytes($"{(shown.IsNegative ? '-' : '+')}{digits} {"0421"[shown.Decimals]}"), .. symbols, 0x0D, 0x0D,
            0x0A];
    }

    private static byte[] Es51978(Shown shown)
    {
        int status = (shown.IsNegative ? 4 : 0) + (shown.Counts is null ? 1 : 0);
        return Encoding.ASCII.GetBytes(
            $"{4 - shown.Decimals}{shown.Counts ?? 4000:D4}{(shown.IsOhms ? '3' : ';')}{status}0{(shown.IsOhms ? '2' : ':')}\r\n");
    }

    private static byte[] Ut71(Shown shown)
    {
        string digits = shown.Counts is { } counts ? $"{counts:D4}0" : "::0<:";
        return Encoding.ASCII.GetBytes($"{digits}{(shown.IsOhms ? "34" : $"{4 - shown.Decimals}1")}0{(shown.IsNegative ? 5 : 1)}\r\n");
    }

    private static byte[] Metex(Shown shown)
    {
        string digits = shown.Counts?.ToString("D4", CultureInfo.InvariantCulture).Insert(4 - shown.Decimals, ".") ?? " O.L ";
        return Encoding.ASCII.GetBytes(
            $"{(shown.IsOhms ? "OH" : "DC")} {(shown.IsNegative ? '-' : ' ')}{digits}{(shown.IsOhms ? "KOhm" : "   V")}\r");
    }

    private sealed record Shown(int? Counts, int Decimals, bool IsNegative, bool IsOhms);
}
