using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Protocols.Streaming;
using Instrument.Acquisition.Protocols.Text;
using Instrument.Acquisition.Sampling;
using Instrument.Acquisition.Transports;
using Instrument.Core.Readings;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>
/// Reads what a meter's memory held: values, or for a scanner records of value, seconds, channel and perhaps alarm, which are
/// put together into sweeps across replies.
/// </summary>
internal sealed class MemoryDecoder(SampleWriter output, NumberFormat numbers, int[] scanList, string unit)
{
    private const double StampsPerSecond = 1000;

    private readonly LossCounter _losses = new(output, secondsPerTick: 1 / StampsPerSecond);
    private readonly double[] _sweep = new double[Math.Max(1, scanList.Length)];
    private int _filled;
    private double _sweepTime;
    private bool _keepsShape;

    /// <summary>When the reply being decoded was asked for.</summary>
    public double? AskedAt { get; set; }

    /// <summary>The beginning of the last reply that could not be read, unless readings have come since.</summary>
    public string? Unreadable { get; private set; }

    /// <summary>False if the reply is so damaged that its readings cannot even be counted; none of them is then delivered.</summary>
    public bool Decode(ReadOnlySpan<byte> reply)
    {
        bool isWhole = TryUnwrap(reply, out ReadOnlySpan<byte> payload);
        bool hasAlarms = isWhole && !IsSound(payload, hasAlarms: false);
        if (!isWhole || (hasAlarms && !IsSound(payload, hasAlarms: true)))
        {
            Unreadable = ByteText.Excerpt(reply);
            return false;
        }

        while (!payload.IsEmpty)
        {
            Unreadable = null;
            TryTake(ref payload, hasAlarms, out Entry entry);
            Place(entry);
        }

        return true;
    }

    public void Interrupt(GapCause cause)
    {
        _filled = 0;
        output.Interrupt(cause);
    }

    /// <summary>The payload of an IEEE 488.2 block, <c>#</c>, a digit n, n digits of length; a bare list is its own payload.</summary>
    private static bool TryUnwrap(ReadOnlySpan<byte> reply, out ReadOnlySpan<byte> payload)
    {
        payload = reply;
        if (reply is not [(byte)'#', ..])
        {
            return !reply.IsEmpty;
        }

        int digits = reply.Length > 1 ? reply[1] - '0' : 0;
        bool hasHeader = digits is >= 1 and <= 9 && reply.Length >= 2 + digits;
        payload = hasHeader ? reply[(2 + digits)..] : default;
        return hasHeader && int.TryParse(reply.Slice(2, digits), out int length) && length == payload.Length;
    }

    private static ReadOnlySpan<byte> Field(scoped ref ReadOnlySpan<byte> rest)
    {
        int comma = rest.IndexOf((byte)',');
        ReadOnlySpan<byte> field = comma < 0 ? rest : rest[..comma];
        rest = comma < 0 ? default : rest[(comma + 1)..];
        return field.Trim((byte)' ');
    }

    private bool IsSound(ReadOnlySpan<byte> payload, bool hasAlarms)
    {
        while (!payload.IsEmpty)
        {
            if (!TryTake(ref payload, hasAlarms, out _))
            {
                return false;
            }
        }

        return true;
    }

    // A channel is a bare whole number and an alarm is 0, 1 or 2, so records with alarms never pass for records without.
    private bool TryTake(ref ReadOnlySpan<byte> rest, bool hasAlarms, out Entry entry)
    {
        ReadOnlySpan<byte> value = Field(ref rest);
        int space = value.IndexOf((byte)' ');
        bool isOtherUnit = space > 0 && unit.Length > 0 && !Ascii.Equals(value[(space + 1)..], unit);
        (double time, int channel) = (0, 0);
        bool isSound = numbers.TryRead(space > 0 ? value[..space] : value, ref _keepsShape, out double reading)
            && (scanList.Length == 0 || (NumberFormat.TryParse(Field(ref rest), out time) && int.TryParse(Field(ref rest), out channel)
                && (!hasAlarms || Field(ref rest).TrimStart((byte)'+') is [>= (byte)'0' and <= (byte)'2'])));
        entry = new Entry(reading, time, channel, isOtherUnit);
        return isSound;
    }

    private void Place(Entry entry)
    {
        if (entry.IsOtherUnit)
        {
            throw new DeviceException(
                DeviceState.Faulty, $"The instrument no longer measures {unit}. It is being set up again.")
            { Cause = GapCause.OtherUnit };
        }

        if (scanList.Length > 0 && entry.Channel != scanList[_filled])
        {
            _losses.Garbled(_filled > 0 ? 1 : 0);
            _filled = 0;
            if (entry.Channel != scanList[0])
            {
                return;
            }
        }

        _sweepTime = _filled == 0 ? entry.Time : _sweepTime;
        _sweep[_filled] = entry.Value;
        _filled = (_filled + 1) % _sweep.Length;
        if (_filled == 0 && _losses.Admit(null, scanList.Length > 0 ? Math.Round(_sweepTime * StampsPerSecond) : null))
        {
            output.Add(_sweep, AskedAt);
        }
    }

    private readonly record struct Entry(double Value, double Time, int Channel, bool IsOtherUnit);
}
