using System.Globalization;
using System.Text.RegularExpressions;

namespace Instrument.Simulators.Instruments.Meters;

/// <summary>A scanner. The signals go to the channels of the scan list in order; CONF and *RST switch the extra fields off.</summary>
internal sealed partial class Keysight34970A() : MemoryMeter("HEWLETT-PACKARD,34970A,0,13-2-2", "\r\n", 50_000, overflowBit: 12)
{
    private readonly HashSet<string> _fields = [];
    private int[] _scan = [101];
    private double _timer = 1;
    private double? _startTime;

    public override int Channels => 120;

    protected override double? Timer => _timer;

    protected override string[] Record(Reading reading)
    {
        double sweep = reading.Time - (_startTime ??= reading.Time);
        return [.. _scan.Select((channel, position) => Show(reading.Values.Span[position], reading.Fault)
            + (_fields.Contains("UNIT") ? $" {UnitSuffix[..3]}" : "")
            + (_fields.Contains("TIME") ? "," + (sweep + (0.001 * position)).ToString("00000000.000", CultureInfo.InvariantCulture) : "")
            + (_fields.Contains("CHAN") ? $",{channel}" : ""))];
    }

    protected override void Reset()
    {
        base.Reset();
        _fields.Clear();
    }

    protected override bool Execute(string header, string argument)
    {
        _startTime = header == "INIT" ? null : _startTime;
        if (header.StartsWith("CONF:", StringComparison.Ordinal))
        {
            _fields.Clear();
        }

        switch (header)
        {
            case "ROUT:SCAN":
                Scan(argument);
                return true;
            case "FORM:READ:UNIT" or "FORM:READ:TIME" or "FORM:READ:CHAN":
                _ = argument is "ON" or "1" ? _fields.Add(header[^4..]) : _fields.Remove(header[^4..]);
                return true;
            case "TRIG:TIM":
                _timer = Math.Max(0.001, Argument(argument, 0, 359_999) ?? _timer);
                return true;
            default:
                return header == "FORM:READ:TIME:TYPE" || base.Execute(header, argument);
        }
    }

    private void Scan(string list)
    {
        int[] channels = [.. Entry().Matches(list).SelectMany(entry =>
        {
            int first = int.Parse(entry.Groups[1].Value, CultureInfo.InvariantCulture);
            int last = entry.Groups[2].Success ? int.Parse(entry.Groups[2].Value, CultureInfo.InvariantCulture) : first;
            return Enumerable.Range(first, Math.Max(0, last - first + 1));
        }).Distinct().Order()];
        if (channels.Length > 0 && channels.All(channel => channel / 100 is >= 1 and <= 3 && channel % 100 is >= 1 and <= 40))
        {
            _scan = channels;
        }
        else
        {
            ReportFault("+112,\"Channel list: channel number out of range\"");
        }
    }

    [GeneratedRegex("([0-9]{1,4})(?::([0-9]{1,4}))?")]
    private static partial Regex Entry();
}
